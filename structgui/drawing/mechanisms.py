"""An unstable structure, swaying in one of its mechanisms."""

import numpy as np

from solvers.arrays import Floats, Ints, as_pairs, largest, sum_by, turn, turn_back
from solvers.members.spatial import PART_OF, into, out_of
from solvers.members.table import AXIAL, MOMENT, SHEAR
from solvers.stability.mechanisms import Mechanism
from solvers.structure.frame import Frame
from solvers.structure.spatial import SpatialFrame
from structgui.drawing import glyphs
from structgui.drawing.deflection import greatest_shift
from structgui.drawing.layout import Layout
from structgui.drawing.primitives import Drawing, Style, chain, left_of, marks, stamp
from structgui.drawing.space.layout import SpaceLayout
from structgui.project.edits.outline import outline_of


def draw_mechanism(drawing: Drawing, layout: Layout, mechanism: Mechanism) -> None:
    frame = layout.frame
    member, at, points = outline_of(frame)
    if isinstance(layout, SpaceLayout):
        moves = _moves_in_space(layout.solid, mechanism, member, at)
    else:
        moves = _moves_in_plane(frame, mechanism, member, at)
    moving = (sum_by(member, np.abs(moves).max(axis=1), len(frame.members)) > 1e-7)[member]
    shifts = layout.visible(moves)
    shifts *= 0.7 * greatest_shift(layout, 1.0) / (largest(shifts) or 1.0)
    lines = chain(marks(points[moving]), member[moving])
    drawing.lines(Style("problem", 2.2, 0.6), lines, chain(shifts[moving], member[moving]))
    loose = marks(frame.xy[[frame.node_index[name] for name in mechanism.nodes]])
    drawing.lines(Style("problem", 1.8, detail=15), stamp(glyphs.ring(10), loose))
    drawing.note(f"Unstable. {mechanism.reason}", "problem")


def _moves_in_space(frame: SpatialFrame, mechanism: Mechanism, member: Ints, at: Floats) -> Floats:
    """Each member follows its joints as a rigid body, as nearly as its releases let it."""
    members, ends = frame.members, frame.releases.end_axes
    joints = into(frame.chord_axes[:, None], frame.six(mechanism.motion)[members.ends])
    start = frame.releases.placing(joints)
    for row in (members.index[name] for name in mechanism.members):
        # Its joints stand still, so its own freedom is what is left of a rigid motion when the held ways are gone.
        rigid = np.tile(np.eye(6)[:, None], (1, 2, 1))
        rigid[3:, 1, :3] = np.cross(np.eye(3), [members.chord[row], 0.0, 0.0]) / members.length[row]
        held = ~members.released[row][:, np.argsort(PART_OF)]
        conditions = into(ends[row], rigid)[:, held].T
        if not (conditions[:, 3].any() or members.curved[row]):
            conditions = np.vstack([conditions, np.eye(6)[3]])
        start[row] = np.linalg.svd(np.vstack([conditions, np.zeros(6)]))[2][-1]
        start[row, 3:] /= members.length[row]
    screw = out_of(frame.chord_axes, start)[member]
    arms = frame.in_space(member, at) - frame.xyz[members.ends[member, 0]]
    return np.asarray(screw[:, :3] + np.cross(screw[:, 3:], arms))


def _moves_in_plane(frame: Frame, mechanism: Mechanism, member: Ints, at: Floats) -> Floats:
    members = frame.members
    local = turn_back(mechanism.motion[members.ends], members.direction[:, None])
    # An end that slides goes with its member, and leaves its node behind.
    spin = np.where(members.released[:, 0, MOMENT], local[:, 1, 2], local[:, 0, 2]) * members.length
    for end, sign in ((0, -1.0), (1, 1.0)):
        local[:, end, 0] = np.where(members.released[:, end, AXIAL], local[:, 1 - end, 0], local[:, end, 0])
        local[:, end, 1] = np.where(
            members.released[:, end, SHEAR], local[:, 1 - end, 1] + sign * spin, local[:, end, 1]
        )
    sway = turn(local[:, :, :2] + mechanism.slip, members.direction[:, None])
    for row in np.flatnonzero(members.curved & members.released[:, :, :MOMENT].any(axis=(1, 2))).tolist():
        sway[row] = _sliding_curve(frame, mechanism, row)
    # Each member moves as a rigid body, so as a linear function of the complex offset from its start.
    share = members.local(member, at)[0] / np.maximum(members.chord[member], 1e-300)
    first, last = (sway @ [1, 1j])[member].T
    moves = first + (last - first) * share
    return as_pairs(moves)


def _sliding_curve(frame: Frame, mechanism: Mechanism, row: int) -> Floats:
    """How the ends move of a curve that is freed along or across its tangents: as the rest of its joints let it."""
    members = frame.members
    length, tangents = members.length[row], members.end_directions[row]
    rigid = np.tile(np.eye(3)[:, None], (1, 2, 1))
    rigid[2, 1, :2] = left_of(members.direction[row]) * members.chord[row] / length
    held = ~members.released[row]
    conditions = turn_back(rigid, tangents)[:, held].T
    if members.names[row] in mechanism.members:
        amounts = np.linalg.svd(np.vstack([conditions, np.zeros(3)]))[2][-1]
    else:
        joints = turn_back(mechanism.motion[members.ends[row]] * [1.0, 1.0, length], tangents)
        amounts = np.linalg.lstsq(conditions, joints[held])[0]
    return np.asarray(np.tensordot(amounts, rigid, 1)[:, :2])
