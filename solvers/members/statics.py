"""Statics of a member, given its basic forces.

The basic forces are (N, M₁, M₂): the pull along the chord at the end node, and the anticlockwise moments on the two
ends. With them at zero the member is simply supported, and held axially at its start. A load at the very
end of a member acts on the member, inside any release there.
"""

from functools import cache
from typing import NamedTuple

import numpy as np

from solvers.arrays import Floats, expand, sum_by, turn, turn_back
from solvers.functions import polynomials
from solvers.functions.piecewise import Pieces, Piecewise
from solvers.members.curved import turned
from solvers.members.loads import Concentrated, Distributed, MemberLoads
from solvers.members.table import Members
from solvers.model.values import SAME_PLACE

# How a local force (fx, fy, mz) makes N, V and M jump.
_JUMP = np.array([-1.0, 1.0, -1.0])


class ForceDiagrams(NamedTuple):
    N: Piecewise
    V: Piecewise
    M: Piecewise


@cache
def _gauss(terms: int) -> tuple[Floats, Floats]:
    """Three points integrate a quadratic load times a cubic influence function exactly. A curve needs more."""
    points, weights = np.polynomial.legendre.leggauss(3)
    points, weights = (points + 1) / 2, weights / 2
    if terms > 3:
        points, weights = polynomials.interpolation_points(terms - 1), polynomials.weights(terms - 1)
    return points, np.vander(points, terms, increasing=True) * weights[:, None]


def as_point_loads(loads: MemberLoads) -> Concentrated:
    """Point loads that give the same reactions, and on a prismatic member the same end rotations."""
    lines, points = loads.lines, loads.points
    extent = lines.end - lines.start
    shares, weighted_powers = _gauss(lines.value.shape[2])
    forces = np.zeros((len(extent), len(shares), 3))
    for axis in range(2):
        forces[:, :, axis] = (lines.value[:, axis] @ weighted_powers.T) * extent[:, None]
    return Concentrated(
        np.concatenate([points.member, np.repeat(lines.member, len(shares))]),
        np.concatenate([points.at, (lines.start[:, None] + extent[:, None] * shares).ravel()]),
        np.concatenate([points.value, forces.reshape(-1, 3)]),
    )


def simple_reactions(members: Members, points: Concentrated) -> Floats:
    """Forces on the simply supported members, shape (members, 3): along the chord, and across it at each end."""
    chord, x = members.chord[points.member], points.at
    fx, fy, mz = points.value.T
    if members.arcs:
        offset = members.local(points.member, points.at)[0]
        x, mz = offset.real, mz - fx * offset.imag
    at_start = (mz - fy * (chord - x)) / chord
    return sum_by(points.member, np.column_stack([-fx, at_start, -fy - at_start]), len(members))


def chord_forces(members: Members, basic: Floats, reactions: Floats) -> Floats:
    """N, V, M where each end meets its joint, in the chord's axes, shape (members, 2, 3)."""
    axial, start_moment, end_moment = basic.T
    shear = (start_moment + end_moment) / members.chord
    start = [axial - reactions[:, 0], shear + reactions[:, 1], -start_moment]
    return np.column_stack([*start, axial, shear - reactions[:, 2], end_moment]).reshape(-1, 2, 3)


def forces_outside(members: Members, basic: Floats, reactions: Floats) -> Floats:
    """The same, in the tangents' axes."""
    return _to_tangents(members, chord_forces(members, basic, reactions))


def forces_inside(members: Members, basic: Floats, reactions: Floats, loads: MemberLoads) -> Floats:
    """N, V, M just inside each end, past any load that stands on the end, shape (members, 2, 3)."""
    forces = chord_forces(members, basic, reactions)
    member, at, value = loads.points
    for end, on_end in enumerate((at == 0, at == members.length[member])):
        np.add.at(forces[:, end], member[on_end], (1 - 2 * end) * _JUMP * value[on_end])
    return _to_tangents(members, forces)


def _to_tangents(members: Members, forces: Floats) -> Floats:
    """V points against local y on the face where N points along local x, so the pair turns the other way."""
    if members.arcs:
        rows = members.curved
        forces[rows] = turn(forces[rows], turn_back(members.end_directions[rows], members.direction[rows, None]))
    return forces


def steps_on(pieces: Pieces, members: Members, table: Concentrated) -> tuple[Floats, Floats]:
    """Concentrated values summed at the start of each piece, and at the far end of each member."""
    if not table.member.size:
        return np.zeros((len(pieces), table.value.shape[1])), np.zeros((len(members), table.value.shape[1]))
    far = table.at >= (1 - SAME_PLACE) * members.length[table.member]
    piece, _ = pieces.locate(table.member[~far], table.at[~far])
    return sum_by(piece, table.value[~far], len(pieces)), sum_by(table.member[far], table.value[far], len(members))


def force_diagrams(members: Members, pieces: Pieces, basic: Floats, loads: MemberLoads) -> ForceDiagrams:
    """N, V and M from dN/ds = −wₓ, dV/ds = wᵧ and dM/ds = V. The pieces must break where the loads do."""
    steps = steps_on(pieces, members, loads.points)[0] * _JUMP
    steps[pieces.first] += chord_forces(members, basic, simple_reactions(members, as_point_loads(loads)))[:, 0]
    along, across = intensities(pieces, loads.lines)
    axial, shear = turned(members, (along * -1.0).integral(steps[:, 0]), across.integral(steps[:, 1]), 1)
    return ForceDiagrams(axial, shear, shear.integral(steps[:, 2]))


def intensities(pieces: Pieces, lines: Distributed) -> list[Piecewise]:
    """The sum of the line loads on each piece, a function for each of their parts."""
    first, _ = pieces.locate(lines.member, lines.start)
    if (lines.start == pieces.start[first]).all() and (lines.end == pieces.end[first]).all():
        return [Piecewise(pieces, part) for part in sum_by(first, lines.value, len(pieces)).transpose(1, 0, 2)]
    last, _ = pieces.locate(lines.member, lines.end, before=True)
    load, step = expand(np.maximum(last - first + 1, 0))
    piece = first[load] + step
    origin, extent = lines.start[load], (lines.end - lines.start)[load]
    start, end = (pieces.start[piece] - origin) / extent, (pieces.end[piece] - origin) / extent
    return [
        Piecewise(pieces, sum_by(piece, polynomials.restrict(lines.value[load, axis], start, end), len(pieces)))
        for axis in range(lines.value.shape[1])
    ]
