"""The forces on a part that is cut out of a solved structure, and their sums."""

from collections.abc import Iterable
from functools import cached_property
from typing import Any

import numpy as np

from solvers.arrays import Bools, Floats, as_pairs, sum_by, turn
from solvers.errors import InputError, NoAnswerError, named, unknown_name
from solvers.linear.result import plain
from solvers.linear.state import State
from solvers.members.statics import as_point_loads, forces_outside
from solvers.model.project import plane_only
from solvers.model.values import FORCES

SOURCES = ("loads", "reactions", "cuts", "sum")


def joint_actions(state: State) -> Floats:
    """What the joints apply to the members' ends, in local axes, shape (members, 2, 3)."""
    forces = forces_outside(state.frame.members, state.basic, state.simple_reactions)
    return np.asarray(forces * np.array([[-1.0, 1.0, -1.0], [1.0, -1.0, 1.0]]))


def about(forces: Floats, arms: Floats) -> Floats:
    """Global (fx, fy, mz) that act at `arms` from a point, as seen from that point."""
    moved = forces.copy()
    moved[..., 2] += arms[..., 0] * forces[..., 1] - arms[..., 1] * forces[..., 0]
    return moved


def member_loads(state: State) -> Floats:
    """The resultant of each member's loads in global axes, about its start node."""
    members = state.frame.members
    if cables := state.frame.members_named(members.cable):
        raise NoAnswerError(
            f"Free bodies are not drawn with {named('cable', cables)}: forces balance only as displaced.", cables
        )
    member, at, value = as_point_loads(state.loading.on_members)
    direction, offset = members.direction[member], members.local(member, at)[0]
    arms = turn(as_pairs(offset), direction)
    return sum_by(member, about(turn(value, direction), arms), len(members))


def piece_sums(state: State) -> tuple[Floats, Floats]:
    """For each member about its start, and each joint: the SOURCES, shape (pieces, 4, 3)."""
    frame, members = state.frame, state.frame.members
    actions = turn(joint_actions(state), members.end_directions)
    on_members = actions[:, 0] + about(actions[:, 1], members.direction * members.chord[:, None])
    on_joints = -sum_by(members.ends.ravel(), actions.reshape(-1, 3), len(frame.xy))
    pieces = (member_loads(state), 0 * on_members, on_members), (state.loading.forces, state.reactions, on_joints)
    by_member, by_joint = (np.stack([*sources, sum(sources)], axis=1) for sources in pieces)
    return by_member, by_joint


class FreeBody:
    """Some members and joints. A joint comes with the members if every member that meets it is taken."""

    def __init__(self, state: State, members: Iterable[str], nodes: Iterable[str]) -> None:
        self.state = state
        frame = state.frame
        if reason := plane_only(frame.model, "A free body"):
            raise NoAnswerError(reason, [frame.model.kind])
        self.members = _mask("member", members, frame.members.index)
        taken = np.bincount(frame.members.ends[self.members].ravel(), minlength=len(frame.xy))
        self.nodes: Bools = _mask("node", nodes, frame.node_index) | ((taken == frame.degree) & (taken > 0))
        if not (self.members.any() or self.nodes.any()):
            raise InputError("A free body needs at least one member or node.")
        self.cut: Bools = self.members[:, None] != self.nodes[frame.members.ends]
        """The member ends that the cut passes through, shape (members, 2)."""
        self.pivot = int(np.flatnonzero(self.nodes | (taken > 0))[0])
        """The node that moments are taken about."""

    @cached_property
    def actions(self) -> Floats:
        """What acts on the body at each cut, in the cut member's local axes, shape (cuts, 3)."""
        sign = np.where(self.members, 1.0, -1.0)[:, None, None]
        return np.asarray((sign * joint_actions(self.state))[self.cut])

    @cached_property
    def sums(self) -> Floats:
        """The SOURCES about the pivot, shape (4, 3)."""
        state, frame = self.state, self.state.frame
        arms, ends = frame.xy - frame.xy[self.pivot], frame.members.ends
        loads = about(member_loads(state), arms[ends[:, 0]])[self.members].sum(axis=0)
        loads += about(state.loading.forces, arms)[self.nodes].sum(axis=0)
        reactions = about(state.reactions, arms)[self.nodes].sum(axis=0)
        cuts = about(self._global_actions(), arms[ends[self.cut]]).sum(axis=0)
        return np.array([loads, reactions, cuts, loads + reactions + cuts])

    def _global_actions(self) -> Floats:
        return turn(self.actions, self.state.frame.members.end_directions[self.cut])

    def to_dict(self) -> dict[str, Any]:
        """What `structgui free-body --json` prints, but for the warnings."""
        frame = self.state.frame
        places = zip(np.nonzero(self.cut)[0], frame.members.ends[self.cut], plain(self._global_actions()), strict=True)
        return {
            "members": frame.members_named(self.members),
            "nodes": frame.nodes_named(self.nodes),
            "about": frame.node_names[self.pivot],
            "cuts": [
                {"member": frame.members.names[m], "node": frame.node_names[n], **dict(zip(FORCES, f, strict=True))}
                for m, n, f in places
            ],
            "sums": {s: dict(zip(FORCES, row, strict=True)) for s, row in zip(SOURCES, plain(self.sums), strict=True)},
        }


def _mask(noun: str, names: Iterable[str], index: dict[str, int]) -> Bools:
    mask = np.zeros(len(index), dtype=bool)
    for name in names:
        if name not in index:
            raise unknown_name(noun, name, index)
        mask[index[name]] = True
    return mask
