"""Finds the ways in which a structure can move without straining.

Stiffness plays no part, so neither do units nor stiff links. Rigidly joined members are merged into
bodies first, so a fine mesh or a large rigid frame is a problem of three unknowns.
"""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from solvers.arrays import Bools, Floats, Ints, largest, sum_by, turn_back
from solvers.errors import UnstableError, named
from solvers.members.releases import loose_ways, pattern_mask
from solvers.stability import reasons, spatial_reasons
from solvers.stability.nullspace import TOLERANCE, localised, null_basis, null_space
from solvers.stability.spins import Spins, find_spins
from solvers.structure.factor import Matrix, components, member_rows
from solvers.structure.frame import Frame
from solvers.structure.spatial import SpatialFrame

MOST_DESCRIBED = 12
_STILL = 1e-7
_DESPITE_CABLES = reasons.Reason("linkage", "Part of it can move even with every cable taut.")


@dataclass(frozen=True, eq=False)
class Mechanism:
    kind: str
    reason: str
    nodes: list[str]
    motion: Floats
    """Of each node in global axes, shape (nodes, 3), with the greatest movement about 1."""
    slip: Floats
    """A further movement of each member's two ends in local axes, shape (members, 2, 2)."""
    members: tuple[str, ...] = ()
    """Members that move while their nodes stand still."""


@dataclass(frozen=True, eq=False)
class Mechanisms:
    count: int
    described: list[Mechanism]
    """Independent mechanisms: all of them, or the first MOST_DESCRIBED."""
    moving: list[str]
    """Every node that moves in any mechanism."""
    spins: Spins | None = None

    def error(self) -> UnstableError:
        message = f"The structure is unstable. {self.described[0].reason}"
        if self.count > 1:
            message += f" It has {self.count} independent mechanisms."
        if self.moving:
            message += f" Free to move: {named('node', self.moving)}."
        return UnstableError(message, [*self.moving, *(name for m in self.described for name in m.members)])


def slack_mechanism(frame: Frame, error: UnstableError) -> Mechanisms:
    """What an equilibrium with slack cables has found."""
    nodes, still = [name for name in error.items if name in frame.node_index], np.zeros(frame.fixed.shape)
    return Mechanisms(
        1, [Mechanism("slack cable", error.message, nodes, still, np.zeros((len(frame.members), 2, 2)))], nodes
    )


def find_mechanisms(frame: Frame, taut: Bools | None = None) -> Mechanisms:
    """A member that is `taut` holds its two ends together across itself too, as tension does in a cable."""
    members = frame.members
    # Coordinates far from the origin are rounded more coarsely, and a straight line with them.
    tolerance = max(TOLERANCE, 10 * np.finfo(float).eps * largest(frame.coordinates) / members.length.mean())
    jointed = members.released.any(axis=(1, 2))
    spins = None if frame.kind.is_plane else find_spins(frame)
    why = reasons if frame.kind.is_plane else spatial_reasons
    held = frame.restrained & frame.used
    described: list[Mechanism] = []
    moving = np.zeros(len(frame.xy), dtype=bool)
    count = 0

    for nodes, motions in _whole_part_motions(frame, held, tolerance) if taut is None else ():
        for local in motions:
            count += 1
            moving[nodes] |= _moves(frame, local)
            if len(described) < MOST_DESCRIBED:
                motion = np.zeros(frame.fixed.shape)
                motion[nodes] = local
                described.append(_mechanism(frame, motion, why.whole_part(frame, nodes, motion)))
        # Prop the part, so that what is found next is movement within it.
        held = held | _props(frame, nodes, motions)

    if jointed.any():
        body = components(len(frame.xy), members.ends[~jointed])
        follow = _body_motions(frame, body)
        space = null_space(_constraints(frame, body, follow, held | spins.props if spins else held, taut), tolerance)
        count += space.dimension
        for column in (follow @ localised(space.basis)).T:
            motion = frame.to_global(column.reshape(frame.fixed.shape))
            moving |= _moves(frame, motion)
            if len(described) < MOST_DESCRIBED:
                reason = why.within_part(frame, motion) if taut is None else _DESPITE_CABLES
                described.append(_mechanism(frame, motion, reason))

        ways = frame.releases.loose[:, None] if isinstance(frame, SpatialFrame) else loose_ways(members)
        count += int(ways.sum())
        described += [_loose_member(frame, *way) for way in np.argwhere(ways)[: MOST_DESCRIBED - len(described)]]
    return Mechanisms(count, described, frame.nodes_named(moving), spins if spins and spins.number else None)


def connected_parts(frame: Frame) -> list[Ints]:
    """The nodes of each."""
    part = components(len(frame.xy), frame.members.ends)
    if not part.any():
        return [np.arange(len(part))] if len(part) > 1 else []
    order = np.argsort(part, kind="stable")
    return [nodes for nodes in np.split(order, np.flatnonzero(np.diff(part[order])) + 1) if len(nodes) > 1]


def free_spin(frame: Frame, nodes: Ints) -> Floats | None:
    """If a part is one straight line that nothing keeps from rolling: that turn, among the freedoms of a node."""
    if not isinstance(frame, SpatialFrame) or frame.members.curved[np.isin(frame.members.ends[:, 0], nodes)].any():
        return None
    arms = frame.xyz[nodes] - frame.xyz[nodes[0]]
    farthest = arms[np.linalg.norm(arms, axis=1).argmax()]
    axis = farthest / np.linalg.norm(farthest)
    spin = np.append(np.zeros(3), axis)[frame.kind.columns]
    held = frame.to_support_axes(np.tile(spin, (len(nodes), 1)), nodes)[(frame.restrained & frame.used)[nodes]]
    return spin if max(largest(np.cross(arms, axis)) / largest(arms), largest(held)) < _STILL else None


def _whole_part_motions(frame: Frame, held: Bools, tolerance: float) -> list[tuple[Ints, Floats]]:
    """For each connected part that its supports let move as one: its nodes, and motions (k, nodes, 3)."""
    found, shifts = [], frame.kind.shifts
    for nodes in connected_parts(frame):
        # Measured from a support, a turn that could have many centres is reported about that support.
        arm = frame.coordinates[nodes] - frame.coordinates[nodes[held[nodes, :shifts].any(axis=1).argmax()]]
        radius = largest(arm)
        rigid = frame.rigid_motions(arm, radius)
        own = frame.to_support_axes(rigid, nodes)
        own[..., shifts:] *= radius
        rows = own[:, held[nodes]].T
        if (spin := free_spin(frame, nodes)) is not None:
            rows = np.vstack([rows, spin])
        basis = null_basis(rows, tolerance)
        if basis.shape[1]:
            found.append((nodes, np.einsum("rk,rnd->knd", localised(basis), rigid)))
    return found


def _props(frame: Frame, nodes: Ints, motions: Floats) -> Bools:
    """The fewest extra restraints that stop these motions of a part."""
    # A turn is propped only where no node shifts, as when a curve swings about its chord.
    weights = np.where(frame.used[nodes], 1.0, 0.0)
    weights[:, frame.kind.shifts :] *= 1e-6 * frame.size * (not frame.kind.is_plane)
    free = (frame.to_support_axes(motions, nodes) * weights).reshape(len(motions), -1)
    props = np.zeros(frame.fixed.shape, dtype=bool)
    for row in free:
        pivot = int(np.abs(row).argmax())
        if row[pivot]:
            props[nodes[pivot // weights.shape[1]], pivot % weights.shape[1]] = True
            free -= np.outer(free[:, pivot], row / row[pivot])
    return props


def _body_motions(frame: Frame, body: Ints) -> Matrix:
    """The nodes' freedoms in terms of each body's: its shifts, and its turns scaled by the body's reach."""
    members, count = frame.members, int(body.max()) + 1
    arm = frame.coordinates - (sum_by(body, frame.coordinates, count) / np.bincount(body)[:, None])[body]
    reach = np.zeros(count)
    np.maximum.at(reach, body, np.linalg.norm(arm, axis=1))
    np.maximum.at(reach, body[members.ends.ravel()], np.repeat(members.length, 2))
    reach[reach == 0] = 1.0
    motions, shifts, width = frame.rigid_motions(arm, reach[body]), frame.kind.shifts, len(frame.lever)
    blocks = frame.to_support_axes(motions)
    # A node by itself turns about its own axes, some of which may be idle.
    alone = np.bincount(body)[body] == 1
    blocks[shifts:, alone] = motions[shifts:, alone]
    parts = np.ascontiguousarray(blocks.transpose(1, 2, 0)), body, np.arange(len(body) + 1)
    matrix = sparse.bsr_array(parts, shape=(width * len(body), width * count))
    exists = sum_by(body, frame.used.astype(float), count).ravel() > 0
    return Matrix(matrix.tocsr()[:, np.flatnonzero(exists)])


def _constraints(frame: Frame, body: Ints, follow: Matrix, held: Bools, taut: Bools | None) -> Matrix:
    """A row of unit length for each support and for each force that passes between two bodies."""
    patterns = frame.patterns
    ends = body[frame.members.ends]
    between = pattern_mask(patterns) & (ends[:, :1] != ends[:, 1:])
    links = member_rows(frame, frame.equilibrium @ patterns)[np.flatnonzero(between)] @ follow
    rows = Matrix(sparse.vstack([links, follow[np.flatnonzero(held)]]))
    if taut is not None:
        blocks = np.zeros((len(taut), 2, 3, 2))
        blocks[:, :, :2] = turn_back(
            np.tile(np.eye(2), (len(taut), 2, 1, 1)), frame.axes[frame.members.ends][:, :, None]
        ).transpose(0, 1, 3, 2)
        blocks[:, 0] *= -1
        ties = member_rows(frame, blocks.reshape(-1, 6, 2))[np.flatnonzero(np.repeat(taut, 2))] @ follow
        rows = Matrix(sparse.vstack([rows, ties[np.flatnonzero(np.abs(ties).sum(axis=1) > 1e-12)]]))
    return Matrix(sparse.diags_array(1 / np.sqrt((rows * rows).sum(axis=1))) @ rows)


def _moves(frame: Frame, motion: Floats) -> Bools:
    """The nodes that shift; or, if none does, those that turn."""
    shift, spin = (np.linalg.norm(part, axis=1) for part in np.split(motion * frame.lever, [frame.kind.shifts], axis=1))
    if shift.max() > _STILL * spin.max():
        return np.asarray(shift > _STILL * shift.max())
    return np.asarray(spin > _STILL * spin.max())


def _mechanism(frame: Frame, motion: Floats, reason: reasons.Reason) -> Mechanism:
    shifts, turns = np.split(motion, [frame.kind.shifts], axis=1)
    motion = motion / max(largest(shifts), largest(turns) * frame.members.length.min())
    nodes = frame.nodes_named(_moves(frame, motion))
    return Mechanism(*reason, nodes, motion, np.zeros((len(frame.members), 2, 2)))


def _loose_member(frame: Frame, member: int, axis: int) -> Mechanism:
    slip = np.zeros((len(frame.members), 2, 2))
    slip[member, :, axis] = frame.members.released[member, :, axis]
    name = frame.members.names[member]
    reason = f"The releases of member {name} let it slide {'across' if axis else 'along'} its own axis."
    if frame.members.curved[member] or not frame.kind.is_plane:
        reason = f"The releases of member {name} let it move while its joints stand still."
    return Mechanism("loose member", reason, [], np.zeros(frame.fixed.shape), slip, (name,))
