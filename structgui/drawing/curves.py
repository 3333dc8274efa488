"""Where to sample a function in order to paint it, and which of its values to write down."""

import numpy as np

from solvers.arrays import Bools, Floats, Ints, run_starts
from solvers.functions.piecewise import Piecewise, Stations
from solvers.members.table import Members
from structgui.project.edits.outline import point_counts

_SAMPLES_IN_ALL = 1600


def painting_places(
    *functions: Piecewise, noise: float, pixels: float = np.inf, on: Members | None = None
) -> tuple[Ints, Floats]:
    """Pieces and t: the ends of a straight piece, and enough of a curved one.

    The functions share pieces. `pixels` is a span's length on screen, if that is known.
    `on` are the members that they are set off from, which may curve where the functions do not.
    """
    curved = np.any([np.abs(function.coef[:, 2:]).sum(axis=1) > noise for function in functions], axis=0)
    each = min(max(_SAMPLES_IN_ALL // max(int(curved.sum()), 1), 9), 49)
    each = int(min(each, pixels / 8))
    pieces = functions[0].pieces
    share = pieces.width / pieces.end[pieces.last][pieces.line]
    counts = np.where(curved, np.maximum(np.ceil(each * share), 5), 2).astype(np.intp)
    if on is not None and on.curved.any():
        counts = np.maximum(counts, point_counts(on, pieces.line, pieces.start, pieces.end))
    return pieces.spread(counts)


def notable(function: Piecewise, noise: float) -> Stations:
    """Ends, jumps, corners and peaks that are not zero. A level stretch counts once, at its middle."""
    stations, pieces = function.critical, function.pieces
    level = _level_pieces(function, noise)
    value = stations.value
    same_line = stations.line[:-1] == stations.line[1:]
    # Neighbouring pieces that meet without a jump, and with no corner, need no label between them.
    meeting = np.flatnonzero(
        same_line & (stations.piece[:-1] != stations.piece[1:]) & (np.abs(np.diff(value)) <= noise)
    )
    left, right = stations.piece[meeting], stations.piece[meeting + 1]
    rates = function.coef[:, 1:] * np.arange(1, function.coef.shape[1]) / np.maximum(pieces.width, 1e-300)[:, None]
    before, after = rates[left].sum(axis=1), rates[right, :1].sum(axis=1)
    smooth = np.abs(before - after) <= 1e-6 * (np.abs(before) + np.abs(after))
    keep = ~level[stations.piece]
    keep[meeting + 1] = False
    keep[meeting[smooth | level[right]]] = False
    # A peak that falls exactly where two pieces meet is still a peak.
    flat = np.abs(before) * pieces.width[left] <= 1e3 * noise
    keep[meeting[flat & ~level[left] & ~level[right]]] = True

    if not level.any():
        return stations.take(keep & (np.abs(value) > noise))
    runs_on = np.zeros(len(pieces), dtype=bool)
    runs_on[right] = level[left] & level[right]
    first = np.flatnonzero(level & ~runs_on)
    last = np.flatnonzero(level & ~np.roll(runs_on, -1))
    middles = function.stations(*pieces.locate(pieces.line[first], (pieces.start[first] + pieces.end[last]) / 2))
    both = Stations._make(map(np.concatenate, zip(stations.take(keep), middles, strict=True)))
    return both.take(np.abs(both.value) > noise)


def level_ends(function: Piecewise, noise: float) -> Stations:
    """The ends of the level stretches, whose labels at their middles speak for them."""
    level = _level_pieces(function, noise)
    return function.critical.take(level[function.critical.piece])


def _level_pieces(function: Piecewise, noise: float) -> Bools:
    """By their values: on a curve, rounding in the coefficients is far greater than in what they add up to."""
    critical = function.critical
    first = run_starts(critical.piece)
    return np.asarray(np.maximum.reduceat(critical.value, first) - np.minimum.reduceat(critical.value, first) <= noise)


def without_repeats(points: Floats, values: Floats, size: float) -> Ints:
    """Rows to keep so that one value is not written twice at one place."""
    keys = np.column_stack([points / size, values / (np.abs(values).max(initial=0.0) or 1.0)]).round(7)
    order = np.lexsort(keys.T)
    keys, new = keys[order], np.ones(len(keys), dtype=bool)
    new[1:] = (keys[1:] != keys[:-1]).any(axis=1)
    return np.sort(order[new])
