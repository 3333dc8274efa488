"""Many polynomials at once, a row each, with rising powers of t, on 0 ≤ t ≤ 1."""

import math
from functools import cache

import numpy as np

from solvers.arrays import Bools, Floats, Ints

_MOST_ITERATIONS = 80
# Up to this many roots are found sooner one by one, in plain numbers, than in arrays.
_FEW_ROOTS = 16


def evaluate(coef: Floats, t: Floats) -> Floats:
    """Each row at its own t, shape (rows,), or at several, shape (rows, k)."""
    columns = coef.T if t.ndim == 1 else coef.T[:, :, None]
    value: Floats = columns[-1] + np.zeros(t.shape)
    for column in columns[-2::-1]:
        value *= t
        value += column
    return value


def differentiate(coef: Floats) -> Floats:
    if coef.shape[1] == 1:
        return np.zeros_like(coef)
    return coef[:, 1:] * np.arange(1.0, coef.shape[1])


def add(first: Floats, second: Floats) -> Floats:
    longer, shorter = (first, second) if first.shape[1] >= second.shape[1] else (second, first)
    total = longer.copy()
    total[:, : shorter.shape[1]] += shorter
    return total


def multiply(first: Floats, second: Floats) -> Floats:
    product = np.zeros((len(first), first.shape[1] + second.shape[1] - 1))
    for power in range(second.shape[1]):
        product[:, power : power + first.shape[1]] += first * second[:, power, None]
    return product


def restrict(coef: Floats, start: Floats, end: Floats) -> Floats:
    """The same curves between t = start and t = end, as polynomials on 0…1."""
    columns, width = coef.T.copy(), end - start
    for lowest in range(len(columns) - 2, -1, -1) if start.any() else ():
        columns[lowest:-1] += start * columns[lowest + 1 :]
    for power in range(1, len(columns)) if (width != 1).any() else ():
        columns[power:] *= width
    return np.ascontiguousarray(columns.T)


@cache
def to_bernstein(terms: int) -> Floats:
    """Multiply coefficients by this to get numbers between whose least and greatest the polynomial stays."""
    return np.array([[math.comb(k, j) / math.comb(terms - 1, j) for k in range(terms)] for j in range(terms)])


def trim(coef: Floats) -> Floats:
    """Without the highest powers that no row uses."""
    used = np.flatnonzero(coef.any(axis=0))
    return coef[:, : used[-1] + 1 if used.size else 1]


@cache
def interpolation_points(degree: int) -> Floats:
    """Chebyshev points of 0…1, which keep interpolation close to the best fit."""
    points: Floats = (1 - np.cos(np.pi * (np.arange(degree + 1) + 0.5) / (degree + 1))) / 2
    points.flags.writeable = False
    return points


def interpolate(values: Floats) -> Floats:
    """The polynomials through each row of values, given at the `interpolation_points`."""
    # By way of Chebyshev's series, whose terms at the level of rounding are dropped before the powers magnify them.
    to_series, to_powers = _chebyshev(values.shape[1])
    series = values @ to_series
    series[np.abs(series) <= 4e-16 * np.abs(values).max(axis=1, keepdims=True, initial=0.0)] = 0.0
    return np.asarray(series @ to_powers)


def sample(coef: Floats, degree: int) -> Floats:
    """Each row at the `interpolation_points` of this degree."""
    return coef @ _powers(degree, coef.shape[1])


@cache
def _powers(degree: int, terms: int) -> Floats:
    return np.vander(interpolation_points(degree), terms, increasing=True).T.astype(float)


@cache
def weights(degree: int) -> Floats:
    """For the integral over 0…1 from values at the `interpolation_points` (Fejér's rule)."""
    means = [0.0 if k % 2 else 1 / (1 - k**2) for k in range(degree + 1)]
    return np.asarray(_chebyshev(degree + 1)[0] @ means)


@cache
def _chebyshev(terms: int) -> tuple[Floats, Floats]:
    to_series = np.cos(np.outer(np.pi * (1 - (np.arange(terms) + 0.5) / terms), np.arange(terms))) * 2 / terms
    to_series[:, 0] /= 2
    to_powers = np.eye(terms)
    for k in range(1, terms):
        doubled = 2 * np.roll(to_powers[k - 1], 1) - to_powers[k - 1]
        to_powers[k] = doubled if k == 1 else 2 * doubled - to_powers[k - 2]
    return to_series, to_powers


def sign_changes(coef: Floats) -> tuple[Ints, Floats]:
    """Where each polynomial changes sign strictly inside 0…1: rows, and t rising within a row.

    Between two sign changes of its derivative a polynomial is monotonic, so it has at most one root
    there, and that root is bracketed. The work is bounded, even for a polynomial that is all zero.
    """
    coef = trim(coef)
    # A polynomial stays between its Bernstein coefficients, so it has a root only if they differ in sign.
    hull = to_bernstein(coef.shape[1]).T @ coef.T
    rows = ((hull.min(axis=0) < 0) & (hull.max(axis=0) > 0)).nonzero()[0]
    if not rows.size:
        return rows, np.zeros(0)
    coef = coef[rows]
    if coef.shape[1] == 2:
        root = -coef[:, 0] / coef[:, 1]
        return rows[root > 0], root[root > 0]
    slope = differentiate(coef)
    turning = (rows[:0], np.zeros(0)) if _cross_once(hull[:, rows], coef) else sign_changes(slope)
    row, t = with_ends(len(coef), *turning)
    value = evaluate(coef[row], t)
    # A zero that falls exactly on a turning point must not hide a change of sign across it.
    row, t, value = row[value != 0], t[value != 0], value[value != 0]
    left = np.flatnonzero((row[:-1] == row[1:]) & ((value[:-1] > 0) != (value[1:] > 0)))
    row, low, high, first = row[left], t[left], t[left + 1], value[left]
    # From where the chord crosses, since bisection is slow to reach a root at the very end, as at a hinge.
    guess = low + (high - low) * (first / (first - value[left + 1]))
    return rows[row], _bracketed_roots(coef[row], slope[row], low, high, np.minimum(guess, high), first < 0)


def _cross_once(hull: Floats, coef: Floats) -> bool:
    """Whether each has just one root, as it must if its Bernstein coefficients, clear of rounding, change sign once."""
    above = hull > 0
    return np.count_nonzero(above[1:] != above[:-1]) == len(coef) and bool(
        (np.abs(hull) > 1e-13 * np.abs(coef).sum(axis=1)).all()
    )


def with_ends(count: int, row: Ints, t: Floats) -> tuple[Ints, Floats]:
    """Sorted inner places, with t = 0 and t = 1 added for each of `count` rows."""
    every = np.arange(count)
    rows = np.concatenate([every, row, every])
    order = rows.argsort(kind="stable")
    return rows[order], np.concatenate([np.zeros(count), t, np.ones(count)])[order]


def _bracketed_roots(coef: Floats, slope: Floats, low: Floats, high: Floats, guess: Floats, rising: Bools) -> Floats:
    """Newton's method, falling back on bisection whenever a step would leave the bracket."""
    if len(low) <= _FEW_ROOTS:
        return np.array(list(map(bracketed_root, *(each.tolist() for each in (coef, low, high, guess, rising)))))
    root = guess
    open_rows: Ints = np.arange(len(root))
    t, rounding = root.copy(), 1e-16 * np.abs(coef).sum(axis=1)
    for _ in range(_MOST_ITERATIONS):
        if not open_rows.size:
            break
        value = evaluate(coef, t)
        beyond = (value > 0) == rising
        low, high = np.where(beyond, low, t), np.where(beyond, t, high)
        with np.errstate(all="ignore"):
            newton = np.where(value == 0, t, t - value / evaluate(slope, t))
        following = np.where((newton >= low) & (newton <= high), newton, (low + high) / 2)
        root[open_rows] = following
        moving = (np.abs(following - t) > 1e-14) & ((np.abs(value) > rounding[open_rows]) | (following != newton))
        open_rows, coef, slope, rising = open_rows[moving], coef[moving], slope[moving], rising[moving]
        low, high, t = low[moving], high[moving], following[moving]
    return root


def bracketed_root(coef: list[float], low: float, high: float, guess: float, rising: bool) -> float:
    """The root of one polynomial, which changes sign once between `low` and `high`."""
    t, falling_powers, rounding = guess, coef[::-1], 1e-16 * sum(map(abs, coef))
    for _ in range(_MOST_ITERATIONS):
        value = slope = 0.0
        for term in falling_powers:
            value, slope = value * t + term, slope * t + value
        if not value:
            break
        low, high = (low, t) if (value > 0) == rising else (t, high)
        newton = t - value / slope if slope else math.inf
        before, t = t, newton if low <= newton <= high else (low + high) / 2
        if abs(t - before) <= 1e-14 or (abs(value) <= rounding and t == newton):
            break
    return t
