"""Runs each statement of python.txt whole, and then with each extent one short."""

import sys
import warnings
from pathlib import Path

import glesp
import numpy as np

short = 0


def n(place, length):
    return length - (place == short)


def r(shape):
    return 0.5 + 1e-4 * np.arange(np.prod(shape)).reshape(shape)


def c(shape):
    return r(shape).astype(complex)


def i(shape, dtype=np.int32):
    return 2 + np.arange(np.prod(shape), dtype=dtype).reshape(shape)


def j(shape):
    return i(shape, np.int64)


def opened(name):
    return glesp.Reader(name, name)


def new_draft():
    return glesp.part_create_draft("output")


warnings.simplefilter("ignore")
grid = glesp.grid_new("N", 9, 18)
plan = glesp.Plan(grid, 4)
estimator = glesp.Estimator(grid, 4, [2, 3, 5], r((162,)))
for line in Path(sys.argv[1]).read_text().splitlines()[1:]:
    labels, statement = line.split(" | ")
    for short, label in enumerate(["whole", *labels.split()]):
        try:
            eval(statement)
            if short and not label.endswith("?"):
                print(statement, "takes a short", label)
        except glesp.GlespError as error:
            if not short or error.code not in (1, 5):
                print(statement, label, error)
print("ok")
