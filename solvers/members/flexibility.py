"""How members deform: basic deformations = flexibility · basic forces + those of the loads.

The basic deformations are the elongation and each end's anticlockwise rotation from the chord.
Prismatic members take closed forms; tapered and curved ones integrate their diagrams.
"""

import numpy as np

from solvers.arrays import Floats, sum_by
from solvers.functions.piecewise import Pieces
from solvers.members.bending import basic_deformations, cantilever_shape
from solvers.members.curved import sampled, unit_forces, work
from solvers.members.loads import Concentrated, MemberLoads
from solvers.members.statics import force_diagrams
from solvers.members.table import Members


def flexibility(members: Members) -> Floats:
    """Shape (members, 3, 3): L/EA, and L/6EI · [[2, −1], [−1, 2]] + 1/(L GAs), plus the end springs."""
    length = members.length
    bending, shear = length * members.constant("1/EI") / 6, members.constant("1/GAs") / length
    matrix = np.zeros((len(members), 3, 3))
    matrix[:, 0, 0] = length * members.constant("1/EA")
    matrix[:, 1, 1] = matrix[:, 2, 2] = 2 * bending + shear
    matrix[:, 1, 2] = matrix[:, 2, 1] = shear - bending
    if members.curved.any():
        matrix[members.curved] = work(members, members.pieces)[members.curved]
    if (rows := np.flatnonzero(members.tapered & ~members.curved)).size:
        uneven, unloaded = members.only(rows), MemberLoads.none(len(rows))
        pieces = uneven.cut(*unloaded.breaks())
        for column, unit in enumerate(np.eye(3)):
            matrix[rows, :, column] = _integrated(uneven, pieces, np.tile(unit, (len(rows), 1)), unloaded)
    matrix[:, 1, 1] += members.joint_flexibility[:, 0]
    matrix[:, 2, 2] += members.joint_flexibility[:, 1]
    return matrix


def load_deformations(members: Members, loads: MemberLoads, points: Concentrated) -> Floats:
    """Basic deformations of the simply supported members under the loads, shape (members, 3).

    `points` is `as_point_loads(loads)`. The elongation is that from forces alone: see `free_elongation`.
    """
    member, a = points.member, points.at
    fx, fy, mz = points.value.T
    length = members.length[member]
    b = length - a
    bending = members.constant("1/EI")[member] / (6 * length)
    shear = mz * members.constant("1/GAs")[member] / length
    each = [
        fx * a * members.constant("1/EA")[member],
        bending * (fy * a * b * (length + b) + mz * (3 * b**2 - length**2)) + shear,
        bending * (-fy * a * b * (length + a) + mz * (3 * a**2 - length**2)) + shear,
    ]
    deformations = sum_by(member, np.column_stack(each), len(members))
    if loads.gradient.any():
        curvature = loads.gradient * members.constant("alpha/depth")
        deformations[:, 1:] += np.outer(curvature * members.length, [-0.5, 0.5])
    loaded = loads.gradient != 0
    loaded[member] = True
    plain = members.curved & loaded & (loads.gradient == 0)
    if plain.any():
        pieces = members.cut(*loads.breaks())
        forces = force_diagrams(members, pieces, np.zeros((len(members), 3)), loads)
        rows = np.flatnonzero(members.curved[pieces.line])
        deformations[plain] = work(members, pieces, [sampled(f, rows) for f in forces])[plain, :, 0]
    if (rows := np.flatnonzero(loaded & (members.tapered | members.curved) & ~plain)).size:
        uneven, own = (
            members.only(rows),
            MemberLoads(0 * loads.gradient, loads.gradient, loads.points, loads.lines).only(rows),
        )
        deformations[rows] = _integrated(uneven, uneven.cut(*own.breaks()), np.zeros((len(rows), 3)), own)

    member, at, jump = loads.dislocations
    if member.size:
        by_work = np.einsum("pf,pfb->pb", jump * [1.0, -1.0, 1.0], unit_forces(members, member, at))
        by_work[:, 0] *= members.curved[member]
        deformations += sum_by(member, by_work, len(members))
    return deformations


def free_elongation(members: Members, loads: MemberLoads) -> Floats:
    """The lengthening of the chord that needs no force, which even an inextensible member has."""
    member, _, jump = loads.dislocations
    breaks = sum_by(member, jump[:, 0] * ~members.curved[member], len(members))
    return breaks + (loads.elongation * members.chord / members.length if members.arcs else loads.elongation)


def _integrated(members: Members, pieces: Pieces, basic: Floats, loads: MemberLoads) -> Floats:
    forces = force_diagrams(members, pieces, basic, loads)
    return basic_deformations(members, cantilever_shape(members, forces, loads, np.ones(len(members)))[1])
