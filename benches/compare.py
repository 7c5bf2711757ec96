"""Times our library in turn with its peers. Arguments name the parts to run; none runs all.

A part is a function that prints a table. Each file of this folder lists its own in `PARTS`.
"""

import importlib
import sys
from pathlib import Path

import ours
from work import Call, smallest


def find_parts() -> dict[str, Call]:
    files = sorted(Path(__file__).parent.glob("*.py"))
    modules = [importlib.import_module(f.stem) for f in files if "\nPARTS" in f.read_text("utf-8")]
    return {part.__name__: part for module in modules for part in module.PARTS}


if __name__ == "__main__":
    by_name = find_parts()
    if unknown := set(sys.argv[1:]) - set(by_name):
        raise SystemExit(f"no part is called {', '.join(unknown)}; there are {', '.join(by_name)}")
    print(f"glesp runs on {ours.Plan(smallest(1, 1), 1).instruction_set()}", flush=True)
    for name in sys.argv[1:] or by_name:
        by_name[name]()
