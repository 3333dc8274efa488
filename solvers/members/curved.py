"""What a curve changes. Loads, basic forces and displacements stay in the axes of the chord."""

from collections.abc import Sequence
from itertools import combinations

import numpy as np

from solvers.arrays import Floats, Ints, expand, sum_by
from solvers.functions import polynomials
from solvers.functions.piecewise import Pieces, Piecewise
from solvers.members.loads import Distributed
from solvers.members.profile import Property
from solvers.members.table import CURVE_DEGREE, Members

_POINTS = polynomials.interpolation_points(CURVE_DEGREE)


def turned(members: Members, along: Piecewise, across: Piecewise, way: int) -> tuple[Piecewise, Piecewise]:
    """Two components, turned on the curved members from the tangent's axes to the chord's (way 1), or back (−1)."""
    if not members.curved.any():
        return along, across
    rows, _, tangent = members.on_curves(along.pieces)
    (x, y), cos, sin = (sampled(f, rows) for f in (along, across)), tangent.real, way * tangent.imag
    return refitted(along, rows, x * cos - y * sin), refitted(across, rows, x * sin + y * cos)


def sampled(function: Piecewise, rows: Ints) -> Floats:
    return polynomials.sample(function.coef[rows], CURVE_DEGREE)


def work(members: Members, pieces: Pieces, forces: Sequence[Floats] | None = None) -> Floats:
    """For curved members, the basic deformations from some N, V and M at the pieces' points, shape (members, 3, 1).

    With no forces: from each unit basic force, which is the flexibility.
    """
    rows, offset, tangent = members.on_curves(pieces)
    line, chord = pieces.line[rows], members.chord[pieces.line[rows], None]
    cos, sin, share = tangent.real, tangent.imag, offset.real / chord
    units = [(cos, -sin / chord, -sin / chord), (sin, cos / chord, cos / chord), (offset.imag, share - 1, share)]
    total = np.zeros((len(rows), 3, 1 if forces else 3))
    names: tuple[Property, ...] = ("1/EA", "1/GAs", "1/EI")
    for index, name in enumerate(names):
        if members.tapered.any() or members.constant(name).any():
            give = members.along(name, pieces)
            unit = np.stack(units[index], axis=1)
            weighted = (
                unit * (sampled(give, rows) * polynomials.weights(CURVE_DEGREE) * pieces.width[rows, None])[:, None]
            )
            total += weighted @ (forces[index][:, :, None] if forces else unit.transpose(0, 2, 1))
    return sum_by(line, total, len(members))


def shortened(members: Members, function: Piecewise) -> Piecewise:
    """A product brought back to the usual degree on the curved members."""
    if not members.curved.any():
        return function
    rows = np.flatnonzero(members.curved[function.pieces.line])
    return refitted(function, rows, sampled(function, rows))


def refitted(function: Piecewise, rows: Ints, values: Floats) -> Piecewise:
    """With these pieces replaced by the polynomials through some values."""
    if len(rows) == len(function.coef):
        return Piecewise(function.pieces, polynomials.interpolate(values))
    others = function.coef.copy()
    others[rows] = 0.0
    coef = polynomials.add(polynomials.trim(others), np.zeros((len(others), len(_POINTS))))
    coef[rows, : len(_POINTS)] = polynomials.interpolate(values)
    return Piecewise(function.pieces, coef)


def unit_forces(members: Members, member: Ints, at: Floats) -> Floats:
    """N, V and M at some places for a unit of each basic force, shape (places, 3, 3)."""
    offset, tangent = members.local(member, at)
    chord, (cos, sin) = members.chord[member], (tangent.real, tangent.imag)
    share = offset.real / chord
    rows = [(cos, -sin / chord, -sin / chord), (sin, cos / chord, cos / chord), (offset.imag, share - 1, share)]
    return np.array(rows).transpose(2, 0, 1)


def release_conditions(members: Members, row: int) -> Floats:
    """A row for each released end force of one member, in terms of N, M₁/chord and M₂/chord."""
    forces = unit_forces(members, np.full(2, row), np.array([0.0, members.length[row]]))
    lever = np.array([1.0, members.chord[row], members.chord[row]])
    return np.asarray((forces * lever / lever[[0, 0, 1], None])[members.released[row]])


def free_patterns(members: Members, row: int) -> Floats:
    """The basic forces that a curved member's releases leave. Column j has a 1 in row j, or is zero."""
    lever = np.array([1.0, members.chord[row], members.chord[row]])
    return np.asarray(patterns_left(release_conditions(members, row)) * lever[:, None] / lever)


def patterns_left(conditions: Floats) -> Floats:
    """The same, for any conditions on some basic forces."""
    count = conditions.shape[1]
    patterns = np.zeros((count, count))
    rank = int(np.linalg.matrix_rank(conditions, tol=1e-9))
    bound = max(combinations(range(count), rank), key=lambda columns: np.linalg.svd(conditions[:, columns])[1].prod())
    for column in sorted(set(range(count)) - set(bound)):
        patterns[column, column] = 1.0
        patterns[bound, column] = -np.linalg.lstsq(conditions[:, bound], conditions[:, column])[0]
    return np.where(np.abs(patterns) > 1e-14, patterns, 0.0)


def laid_on_curves(members: Members, lines: Distributed, local: np.ndarray, projected: np.ndarray) -> Distributed:
    """Line loads on curved members as a load for each piece, in the chord's axes.

    A `local` one comes in the tangent's axes. A `projected` one is per length square to it.
    """
    pieces = members.pieces
    first, last = pieces.locate(lines.member, lines.start)[0], pieces.locate(lines.member, lines.end, True)[0]
    load, step = expand(np.maximum(last - first + 1, 0))
    piece, member = first[load] + step, lines.member[load]
    start = np.where(step == 0, lines.start[load], pieces.start[piece])
    end = np.where(piece == last[load], lines.end[load], pieces.end[piece])
    at = start[:, None] + (end - start)[:, None] * _POINTS
    if (start == pieces.start[piece]).all() and (end == pieces.end[piece]).all():
        # Every case, and the flexibility, can then share one evaluation of the curves.
        rows, _, tangent = members.on_curves(pieces)
        tangent = tangent[rows.searchsorted(piece)]
    else:
        tangent = members.local(member.repeat(len(_POINTS)), at.ravel())[1].reshape(at.shape)
    share = (at - lines.start[load, None]) / (lines.end - lines.start)[load, None]
    intensity = lines.value[:, 0] + 1j * lines.value[:, 1]
    value = intensity[load, :1] + share * (intensity[load, 1:2] + share * intensity[load, 2:])
    way = np.exp(-1j * np.angle(intensity[np.arange(len(intensity)), np.abs(intensity).argmax(axis=1)]))
    square = np.abs((way[load, None] * tangent).imag)
    value *= np.where(local[load, None], tangent, np.where(projected[load, None], square, 1.0))
    parts = np.concatenate([value.real, value.imag], axis=1).reshape(-1, len(_POINTS))
    return Distributed(member, start, end, polynomials.interpolate(parts).reshape(-1, 2, len(_POINTS)))
