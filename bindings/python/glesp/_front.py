"""The list of the package's names."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any


class Front(list[str]):
    """The names that `dir` and `help` show.

    `from glesp import *` has always given the others too. It counts up until there is no item, so
    those follow beyond the end.
    """

    def __init__(self, shown: Iterable[str], hidden: Iterable[str]) -> None:
        super().__init__(shown)
        self._all = [*self, *sorted(hidden)]

    def __getitem__(self, place: Any) -> Any:
        is_count = isinstance(place, int) and place >= 0
        return self._all[place] if is_count else super().__getitem__(place)
