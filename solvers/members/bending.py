"""The deformed shape of members, by integrating their strains."""

from typing import NamedTuple

import numpy as np

from solvers.arrays import Floats, Ints, as_pairs, turn, turn_back
from solvers.functions.piecewise import Piecewise
from solvers.members.curved import refitted, shortened, turned
from solvers.members.loads import Concentrated, MemberLoads
from solvers.members.statics import ForceDiagrams, steps_on
from solvers.members.table import AXIAL, MOMENT, SHEAR, Members


class Shape(NamedTuple):
    """Displacement along the chord and across it, and the rotation of the cross-section."""

    u: Piecewise
    v: Piecewise
    rotation: Piecewise


def cantilever_shape(
    members: Members, forces: ForceDiagrams, loads: MemberLoads, stretches: Floats
) -> tuple[Shape, Floats]:
    """The shape with each start clamped, and (u, v, θ) at each far end, shape (members, 3).

    u′ = N/EA + ε₀, θ′ = M/EI + κ₀ and v′ = θ − V/GAs. `stretches` is 0 where N causes no strain, else 1.
    """
    pieces = forces.N.pieces
    steps, at_far_end = steps_on(pieces, members, loads.dislocations)
    if members.arcs:
        steps, at_far_end = steps_on(pieces, members, _in_chord_axes(members, loads.dislocations))
    strain = forces.N * members.along("1/EA", pieces) * stretches
    strain += Piecewise.constant(pieces, loads.elongation / members.length)
    curvature = forces.M * members.along("1/EI", pieces)
    if loads.gradient.any():
        curvature += members.along("alpha/depth", pieces) * loads.gradient
    rotation = shortened(members, curvature).integral(steps[:, 2])
    slope = rotation - forces.V * members.along("1/GAs", pieces)
    strain, slope = turned(members, strain, slope, 1)
    shape = Shape(strain.integral(steps[:, 0]), slope.integral(steps[:, 1]), rotation)
    return shape, np.column_stack([function.final for function in shape]) + at_far_end


def _in_chord_axes(members: Members, breaks: Concentrated) -> Concentrated:
    tangent = members.local(breaks.member, breaks.at)[1]
    return breaks._replace(value=turn(breaks.value, as_pairs(tangent)))


def basic_deformations(members: Members, tip: Floats) -> Floats:
    """Elongation, and each end's rotation from the chord, given the far end's (u, v, θ) as a cantilever."""
    chord = tip[:, 1] / members.chord
    return np.column_stack([tip[:, 0], -chord, tip[:, 2] - chord])


def deflected_shape(
    members: Members, forces: ForceDiagrams, loads: MemberLoads, basic: Floats, joints: Floats
) -> Shape:
    """The true shape, given the joints' displacements in local axes, shape (members, 2, 3).

    Each member is placed as a rigid body by those end freedoms that its releases leave connected.
    """
    pieces, released = forces.N.pieces, members.released
    shape, tip = cantilever_shape(members, forces, loads, np.where(members.inextensible, 0.0, 1.0))
    start, end = joints[:, 0], joints[:, 1]

    u = shape.u
    held_rigid = members.inextensible & ~released[:, :, AXIAL].any(axis=1)
    if held_rigid.any():
        # An influence line can force such a member to stretch. It does so as it would with a finite EA.
        stretch = members.along("1/EA", pieces).integral()
        u += stretch * np.divide(
            end[:, 0] - start[:, 0] - tip[:, 0], stretch.final, out=0 * tip[:, 0], where=held_rigid
        )
    shift = np.where(released[:, 0, AXIAL], end[:, 0] - tip[:, 0], start[:, 0])

    end_rotations = joints[:, :, 2] - basic[:, 1:] * members.joint_flexibility
    spin = np.where(
        released[:, :, SHEAR].any(axis=1),
        np.where(released[:, 0, MOMENT], end_rotations[:, 1] - tip[:, 2], end_rotations[:, 0]),
        (end[:, 1] - start[:, 1] - tip[:, 1]) / members.chord,
    )
    lift = np.where(released[:, 0, SHEAR], end[:, 1] - tip[:, 1] - spin * members.chord, start[:, 1])
    if (rows := np.flatnonzero(members.curved & released[:, :, :MOMENT].any(axis=(1, 2)))).size:
        ends = np.concatenate([joints[rows, :, :2], end_rotations[rows, :, None]], axis=2)
        shift[rows], lift[rows], spin[rows] = _placed_by_tangents(members, rows, ends, tip[rows]).T
    rigid_turn = Piecewise.constant(pieces, spin)
    back, rise = rigid_turn * 0.0, rigid_turn.integral()
    if members.curved.any():
        rows, offset, _ = members.on_curves(pieces)
        swept = offset * rigid_turn.coef[rows]
        back, rise = refitted(back, rows, -swept.imag), refitted(rise, rows, swept.real)
    return Shape(
        u + back + Piecewise.constant(pieces, shift),
        shape.v + rise + Piecewise.constant(pieces, lift),
        shape.rotation + rigid_turn,
    )


def _placed_by_tangents(members: Members, rows: Ints, ends: Floats, tip: Floats) -> Floats:
    """The shift and turn of curved members whose releases slide along or across their end tangents."""
    chord, axes = members.chord[rows], turn_back(members.end_directions[rows], members.direction[rows, None])
    rigid = np.tile(np.eye(3), (len(rows), 2, 1, 1))
    rigid[:, 1, 2, 1] = 1.0
    gaps = ends - np.stack([0 * tip, tip], axis=1)
    gaps[:, :, 2] *= chord[:, None]
    joined = ~members.released[rows]
    matrix = (turn_back(rigid, axes[:, :, None]).transpose(0, 1, 3, 2) * joined[..., None]).reshape(-1, 6, 3)
    found = np.einsum("mij,mj->mi", np.linalg.pinv(matrix), (turn_back(gaps, axes) * joined).reshape(-1, 6))
    found[:, 2] /= chord
    return np.asarray(found)
