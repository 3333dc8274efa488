"""Array types, and index arithmetic that the solvers share."""

import math

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.intp]
Bools = NDArray[np.bool_]


def largest(values: Floats) -> float:
    """The greatest magnitude; zero for an empty array."""
    return float(np.abs(values).max(initial=0.0))


def sum_by(index: Ints, values: Floats, count: int) -> Floats:
    """Add the rows of `values` into `count` rows, each into the row that `index` names."""
    width = math.prod(values.shape[1:])
    flat = index if values.ndim == 1 else (index[:, None] * width + np.arange(width)).ravel()
    sums = np.bincount(flat, values.ravel(), minlength=count * width)
    return sums.astype(np.float64, copy=False).reshape(count, *values.shape[1:])


def expand(counts: Ints) -> tuple[Ints, Ints]:
    """For runs of the given lengths: each element's run, and its place within the run."""
    run = np.arange(len(counts)).repeat(counts)
    return run, np.arange(len(run)) - (counts.cumsum() - counts)[run]


def run_starts(labels: Ints) -> Ints:
    """Where each run of equal labels begins."""
    changes = np.empty(len(labels), dtype=bool)
    changes[:1], changes[1:] = True, labels[1:] != labels[:-1]
    return changes.nonzero()[0]


def clamp(values: Floats, low: Floats | float, high: Floats | float) -> Floats:
    """As np.clip, whose checks cost several times the work on a small array."""
    return np.minimum(np.maximum(values, low), high)


def as_pairs(points: NDArray[np.complex128]) -> Floats:
    """Complex numbers as rows of x and y."""
    return np.ascontiguousarray(points).view(np.float64).reshape(*points.shape, 2)


def running_sum(values: Floats, rank: Ints) -> Floats:
    """Cumulative sums of rows that start afresh wherever `rank`, the place within a run, is 0.

    Doubling strides keep the runs apart, so a large run leaves no rounding in a small one.
    """
    total = values.copy()
    stride = 1
    while (later := (rank >= stride).nonzero()[0]).size:
        total[later] += total[later - stride]
        stride *= 2
    return total


def turn(vectors: Floats, direction: Floats) -> Floats:
    """Rotate the first two components anticlockwise by the angle of the unit vectors `direction`."""
    cos, sin = direction[..., 0], direction[..., 1]
    turned = vectors.copy()
    turned[..., 0] = cos * vectors[..., 0] - sin * vectors[..., 1]
    turned[..., 1] = sin * vectors[..., 0] + cos * vectors[..., 1]
    return turned


def turn_back(vectors: Floats, direction: Floats) -> Floats:
    """The inverse of `turn`: components along `direction`, and square to it."""
    return turn(vectors, direction * np.array([1.0, -1.0]))
