"""Runs the page that is its argument, and compares the first two cells of each row of code."""

import re
import sys
from pathlib import Path

import matplotlib
import numpy as np

matplotlib.use("agg")
page = Path(sys.argv[1]).read_text("utf-8").split("## Functions")[1]
names = {}
exec(page.split("```python\n")[1].split("```")[0], names)
rows = re.findall(r"^\| `(.+?)` \| `(.+?)` \|", page, re.MULTILINE)
assert len(rows) == page.count("\n| `") > 10
for theirs, ours in rows:
    expected, found = (np.atleast_2d(eval(side, names)) for side in (theirs, ours))
    assert found.shape == expected.shape, ours
    # Row by row, since T is far larger than E and B.
    scale = np.abs(expected).max(axis=1, keepdims=True)
    assert (np.abs(found - expected) <= 1e-9 * scale).all(), ours
