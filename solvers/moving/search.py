"""Finds the true peak of an envelope along each member.

The envelope is exact at any one section, and is a row of humps, one for each way that the vehicle can stand.
Intervals that its slope could still carry above the best so far are divided, until the humps are apart. Each
hump's top is then the root of a polynomial, or at a corner is closed in on.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from solvers.arrays import Bools, Floats, Ints, expand, run_starts
from solvers.functions.piecewise import Pieces, Piecewise, Stations

Height = Callable[[Ints, Floats], Floats]
"""The envelope at some pieces and t."""

_FINEST_SHARE = 1 / 500
_MOST_HUMPS = 4
_BRACKET, _WINDOW = 17, 7
_TIE = 1e-12
_TO_POWERS = np.linalg.inv(np.vander(np.linspace(0, 1, _WINDOW), increasing=True)).T


class Outline(NamedTuple):
    """Exact points of an envelope in order along the members, and the highest of each member."""

    points: Stations
    peaks: Stations


class _Samples(NamedTuple):
    piece: Ints
    t: Floats
    value: Floats
    settled: Bools
    """Whether it is an end of its piece or the very top of a hump."""

    def plus(self, piece: Ints, t: Floats, value: Floats, settled: bool = False) -> "_Samples":
        joined = [np.append(*pair) for pair in zip(self, (piece, t, value, np.full(len(t), settled)), strict=True)]
        order = np.lexsort((joined[1], joined[0]))
        return _Samples(*(column[order] for column in joined))


def outline(height: Height, pieces: Pieces, counts: Ints, humped: Bools, span: Floats) -> Outline:
    """`counts` points start each piece off. One that is not `humped` is known to be highest at an end."""
    piece, t = pieces.spread(counts)
    samples = _Samples(piece, t, height(piece, t), (t == 0) | (t == 1))
    if humped.any():
        slope = _steepest(samples, pieces, span)
        while (finer := _divided(samples, pieces, humped, slope, span))[0].size:
            samples = samples.plus(*finer, height(*finer))
        tops = _tops(height, *_brackets(samples, pieces, humped, slope))
        if tops[0].size:
            samples = samples.plus(*tops, height(*tops), settled=True)
    line = pieces.line[samples.piece]
    points = Stations(samples.piece, samples.t, line, pieces.distance(samples.piece, samples.t), samples.value)
    first = run_starts(line)
    tie = _TIE * np.maximum.reduceat(np.abs(points.value), first)[line]
    score = points.value + 2 * tie * samples.settled
    best = np.flatnonzero(score >= np.maximum.reduceat(score, first)[line] - tie)
    return Outline(points, points.take(best[run_starts(line[best])]))


def _best_of_member(samples: _Samples, pieces: Pieces) -> Floats:
    """For each sample."""
    line = pieces.line[samples.piece]
    return np.asarray(np.maximum.reduceat(samples.value, run_starts(line))[line])


def _steps(samples: _Samples, pieces: Pieces) -> Floats:
    """The distance from each sample to the next on its piece; 0 for the last."""
    same = np.diff(samples.piece, append=-1) == 0
    return np.where(same, np.diff(samples.t, append=0.0) * pieces.width[samples.piece], 0.0)


def _steepest(samples: _Samples, pieces: Pieces, span: Floats) -> Floats:
    """For each piece: half as much again as any slope seen, or as a parabola of its height has."""
    steps = _steps(samples, pieces)
    seen = np.abs(np.diff(samples.value, append=0.0)) / np.where(steps > 0, steps, np.inf)
    first = run_starts(samples.piece)
    parabola = 4 * np.maximum.reduceat(np.abs(samples.value), first) / span
    return np.asarray(1.5 * np.maximum(np.maximum.reduceat(seen, first), parabola))


def _divided(samples: _Samples, pieces: Pieces, humped: Bools, slope: Floats, span: Floats) -> tuple[Ints, Floats]:
    piece, t, value, _ = samples
    steps = _steps(samples, pieces)
    ceiling = (value + np.roll(value, -1) + slope[piece] * steps) / 2
    wide = np.flatnonzero(
        humped[piece] & (steps > _FINEST_SHARE * span[piece]) & (ceiling > _best_of_member(samples, pieces))
    )
    return np.repeat(piece[wide], 3), (t[wide, None] + np.outer(t[wide + 1] - t[wide], [0.25, 0.5, 0.75])).ravel()


def _brackets(samples: _Samples, pieces: Pieces, humped: Bools, slope: Floats) -> tuple[Ints, Floats, Floats]:
    """Round each sample that tops its neighbours, and could lead to its member's best."""
    piece, t, value, _ = samples
    rows, steps = np.arange(len(t)), _steps(samples, pieces)
    first, last = np.searchsorted(piece, piece), np.searchsorted(piece, piece, side="right") - 1
    topping = (value >= value[np.maximum(rows - 1, first)]) & (value >= value[np.minimum(rows + 1, last)])
    hopeful = value + slope[piece] * np.maximum(steps, np.roll(steps, 1)) > _best_of_member(samples, pieces)
    rows = np.flatnonzero(humped[piece] & topping & hopeful)
    rows = rows[np.lexsort((-value[rows], piece[rows]))]
    rows = rows[expand(np.bincount(piece[rows]))[1] < _MOST_HUMPS]
    return piece[rows], t[np.maximum(rows - 2, first[rows])], t[np.minimum(rows + 2, last[rows])]


def _tops(height: Height, piece: Ints, low: Floats, high: Floats) -> tuple[Ints, Floats]:
    found, places = [piece[:0]], [low[:0]]
    while piece.size:
        rows = np.arange(len(piece))
        t = np.linspace(low, high, _BRACKET, axis=1)
        value = height(np.repeat(piece, _BRACKET), t.ravel()).reshape(t.shape)
        best = value.argmax(axis=1)
        window = np.clip(best - _WINDOW // 2, 0, _BRACKET - _WINDOW)[:, None] + np.arange(_WINDOW)
        near = value[rows[:, None], window]
        smooth = np.abs(np.diff(near, 5)).max(axis=1) <= 1e-11 * np.abs(near).max(axis=1)
        fitted = Piecewise(
            Pieces(rows, t[rows, window[:, 0]], t[rows, window[:, -1]]), (near - value[rows, best, None]) @ _TO_POWERS
        )
        done = smooth | (high - low < 1e-11)
        found.append(piece[done])
        places.append(np.where(smooth, fitted.extreme(1.0).at, t[rows, best])[done])
        low, high = t[rows, np.maximum(best - 2, 0)][~done], t[rows, np.minimum(best + 2, _BRACKET - 1)][~done]
        piece = piece[~done]
    return np.concatenate(found), np.concatenate(places)
