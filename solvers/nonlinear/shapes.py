"""Every shape that the members can take, in terms of the joints' movements and the strains at the Gauss points.

A member's strains are scaled so that their energy is half their sum of squares. They split into the part that its
joints cause, which is exact, and an inner part that leaves its joints alone. So the stiffness is the frame's own, with
an identity matrix beside it, and curves, tapers, shear, releases and springs need no cases of their own.
"""

from functools import cached_property

import numpy as np

from solvers.arrays import Bools, Floats, Ints, as_pairs, largest
from solvers.errors import NoAnswerError, named
from solvers.linear.analysis import Analysis
from solvers.linear.mechanics import mechanics_of
from solvers.members.profile import Property
from solvers.members.spatial import PART_OF, end_wrenches, into, places
from solvers.model.kinds import GRILLAGE, SPACE
from solvers.nonlinear.mesh import Mesh
from solvers.progress import checkpoint
from solvers.structure.frame import Frame
from solvers.structure.loading import Loading
from solvers.structure.spatial import SpatialFrame

# The part of a screw, in the tangent's axes, that each compliance lets grow.
_STRAINS: dict[str, dict[Property, int]] = {
    "plane": {"1/EA": 0, "1/GAs": 1, "1/EI": 5},
    "grillage": {"1/GAs": 1, "1/GJ": 3, "1/EI": 5},
    "space": {"1/EA": 0, "1/GAs": 1, "1/GJ": 3, "1/EI_minor": 4, "1/EI": 5},
}


def chord_axes(frame: Frame) -> Floats:
    """As rows in global axes, shape (members, 3, 3)."""
    return frame.chord_axes if isinstance(frame, SpatialFrame) else _turned_axes(frame.members.direction)


def tangent_axes(frame: Frame, member: Ints, at: Floats) -> Floats:
    """As rows in the chord's axes."""
    if not frame.kind.is_plane:
        return places(frame.members, member, at)[1]
    tangent = frame.members.local(member, at)[1]
    return _turned_axes(as_pairs(tangent))


def _turned_axes(directions: Floats) -> Floats:
    axes = np.zeros((len(directions), 3, 3))
    axes[:, 0, :2], axes[:, 1, 0], axes[:, 1, 1], axes[:, 2, 2] = directions, -directions[:, 1], directions[:, 0], 1.0
    return axes


class Group:
    """Members with the same number of pieces. Their unknowns are their joints' freedoms, then their inner strains.

    The matrices have a last axis over those unknowns, and give vectors in the chord's axes.
    """

    def __init__(self, frame: Frame, mesh: Mesh, rows: Ints, strains: dict[int, Floats]) -> None:
        members, count = frame.members, int(mesh.counts[rows[0]])
        self.rows, self._frame, self._rule = rows, frame, mesh.rule
        self.pieces = mesh.pieces.first[rows, None] + np.arange(count)
        self._width, weights = mesh.pieces.width[self.pieces], mesh.weights[self.pieces].reshape(len(rows), -1)
        points, every = weights.shape[1], np.arange(weights.shape[1])
        self._axes = tangent_axes(frame, np.repeat(rows, points), mesh.at[self.pieces].ravel()).reshape(
            -1, points, 3, 3
        )
        self._end_axes = np.stack([tangent_axes(frame, rows, end * members.length[rows]) for end in (0, 1)], axis=1)

        # First with a column for each strain, and the start clamped.
        springs = np.sqrt(members.joint_flexibility[rows])
        self.inner = points * len(strains) + 2 * bool(springs.any())
        stretch, bend = np.zeros((2, len(rows), points, 3, self.inner))
        for place, (part, compliance) in enumerate(strains.items()):
            size = np.sqrt(compliance[self.pieces].reshape(weights.shape) / weights)
            unit = self._axes[:, :, part % 3] * size[..., None]
            (bend if part > 2 else stretch)[:, every, :, place * points + every] = unit.swapaxes(0, 1)
        turn, tip_turn = self._integrals(bend)
        if springs.any():
            kinks = self._end_axes[:, :, 2] * springs[..., None]
            turn[..., -2] = kinks[:, :1]
            tip_turn[:, -1, :, -2:] = kinks.swapaxes(1, 2)
        self._rate = stretch + self._swept(turn)
        self._tip = np.concatenate([np.einsum("gq,gqde->gde", weights, self._rate), tip_turn[:, -1]], axis=1)
        basics = frame.basics if isinstance(frame, SpatialFrame) else [0, 1, 2]
        self.deformations: Floats = end_wrenches(members.chord[rows])[:, basics, 1] @ self._tip

    def join(self, roots: Floats) -> None:
        """Given G, where G Gᵀ is the basic stiffness."""
        frame, rows = self._frame, self.rows
        from_joints = self.deformations.swapaxes(1, 2) @ roots[rows]
        self.stiffness_root: Floats = frame.equilibrium[rows] @ roots[rows]
        inner = np.eye(self.inner) - from_joints @ from_joints.swapaxes(1, 2)
        strains = np.concatenate([from_joints @ self.stiffness_root.swapaxes(1, 2), inner], axis=2)
        self.strains = strains
        self._start = self._placed(self._tip @ strains)
        shape = self._rate.shape
        self._rate = (self._rate.reshape(len(rows), -1, self.inner) @ strains).reshape(*shape[:3], -1)
        self._rate += self._swept(self._start[:, None, 3:])

    @cached_property
    def slopes(self) -> Floats:
        """Of the axis towards local y, and in space towards local z: shape (members, points, ways, unknowns)."""
        return np.asarray(self._axes[:, :, 1 : 2 + (self._frame.kind is SPACE)] @ self._rate)

    def shifts(self) -> tuple[Floats, Floats]:
        """At the points, and at the ends of the pieces: shape (members, places, 3, unknowns)."""
        inside, ends = self._integrals(self._rate)
        start = self._start[:, None, :3]
        return inside + start, ends + start

    def _swept(self, turn: Floats) -> Floats:
        """turn × tangent."""
        x, y, z = np.moveaxis(self._axes[:, :, 0, :, None], 2, 0)
        about_x, about_y, about_z = np.moveaxis(turn, 2, 0)
        return np.stack([about_y * z - about_z * y, about_z * x - about_x * z, about_x * y - about_y * x], axis=2)

    def _integrals(self, rates: Floats) -> tuple[Floats, Floats]:
        """From the start to each point, and to each end of a piece."""
        count, pieces = self._width.shape
        scaled = rates.reshape(count, pieces, len(self._rule.points), -1) * self._width[:, :, None, None]
        ends = np.zeros((count, pieces + 1, scaled.shape[3]))
        np.cumsum(self._rule.weights @ scaled, axis=1, out=ends[:, 1:])
        inside = self._rule.integrals @ scaled + ends[:, :-1, None]
        return inside.reshape(rates.shape), ends.reshape(count, pieces + 1, *rates.shape[2:])

    def _placed(self, tip: Floats) -> Floats:
        """The screw of the start that fits the member to its joints, in the freedoms that stay joined."""
        frame, rows, members = self._frame, self.rows, self._frame.members
        node_axes = frame.node_axes if isinstance(frame, SpatialFrame) else _turned_axes(frame.axes)
        to_chord = chord_axes(frame)[rows, None] @ node_axes[members.ends[rows]].swapaxes(2, 3)
        units = into(to_chord[:, :, None], np.eye(6)[frame.kind.columns]).swapaxes(2, 3)
        gaps, width = np.zeros((len(rows), 2, *tip.shape[1:])), units.shape[3]
        gaps[:, 0, :, :width], gaps[:, 1, :, width : 2 * width] = units[:, 0], units[:, 1]
        start = gaps[:, 0]
        if (loose := np.flatnonzero(members.released[rows, 0].any(axis=1))).size:
            gaps[:, 1] -= tip
            freed = np.zeros((len(loose), 2, 1, 6), dtype=bool)
            freed[..., PART_OF[: members.released.shape[2]]] = members.released[rows[loose], :, None]
            lever = members.chord[rows[loose], None] ** np.array([0, 0, 0, 1, 1, 1])
            rigid = np.tile(np.eye(6), (2, 1, 1))
            rigid[1, 5, 1], rigid[1, 4, 2] = 1.0, -1.0
            ways, wanted = (
                (into(self._end_axes[loose, :, None], each) * ~freed).swapaxes(2, 3).reshape(len(loose), 12, -1)
                for each in (rigid, gaps[loose].swapaxes(2, 3) * lever[:, None, None])
            )
            start[loose] = np.linalg.pinv(ways, rcond=1e-9) @ wanted / lever[..., None]
        return start


def compliances(
    frame: Frame, mesh: Mesh, stiffest: float, straight: Bools
) -> tuple[dict[int, Floats], dict[int, Floats]]:
    """By part of a screw: the compliance at each point, and the share of it that is not the member's own.

    No member is stiffer than `stiffest`, which rounding could not bear. Those that are `straight` do not bend.
    """
    members, line = frame.members, mesh.pieces.line
    own = {
        part: mesh.along(name) * ~(straight[line, None] & (part > 0))
        for name, part in _STRAINS[frame.kind.name].items()
    }
    least = (1 / (stiffest * members.length))[line, None]
    floors = {part: least * (values > 0) / frame.size ** (2 * (part > 2)) for part, values in own.items() if part != 1}
    for shear, bend in ((1, 5), (2, 4)):
        if bend in own:
            own.setdefault(shear, 0 * own[bend])
            floors[shear] = least * (own[bend] > 0) * (own[bend] * members.length[line, None] ** 2 < 12 * least)
    if 0 in own:
        own[0] = own[0] * ~members.inextensible[line, None]
    total = {part: values for part in own if (values := np.maximum(own[part], floors[part])).any()}
    return total, {
        part: 1 - own[part] / np.where(values > 0, values, 1.0) - (values == 0) for part, values in total.items()
    }


def member_groups(frame: Frame, mesh: Mesh, strains: dict[int, Floats]) -> list[Group]:
    members, mechanics = frame.members, mechanics_of(frame)
    groups = [Group(frame, mesh, np.flatnonzero(mesh.counts == count), strains) for count in np.unique(mesh.counts)]
    flexibility = np.zeros((len(members), *frame.patterns.shape[1:]))
    for group in groups:
        flexibility[group.rows] = group.deformations @ group.deformations.swapaxes(1, 2)
    with np.errstate(divide="ignore", invalid="ignore"):
        roots = mechanics.roots(flexibility)
    if names := frame.members_named(np.flatnonzero(~np.isfinite(roots).all(axis=(1, 2)))):
        raise NoAnswerError(
            f"Stiffnesses differ too much for an accurate answer. Check the size of {named('member', names)}.", names
        )
    for group in groups:
        checkpoint()
        group.join(roots)
    return groups


def joint_stiffness(frame: Frame) -> Floats:
    """Roughly, the greatest that holds each node against shifting. Inextensible members count by their bending."""
    members = frame.members
    stretch, bend = members.length * members.constant("1/EA"), members.length**3 * members.constant("1/EI") / 12
    gives = np.array([stretch * (~members.inextensible & (frame.kind is not GRILLAGE)), bend * ~members.truss])
    stiffness = frame.springs[:, : frame.kind.shifts].max(axis=1)
    np.maximum.at(stiffness, members.ends, (1 / np.where(gives > 0, gives, np.inf)).max(axis=0)[:, None])
    return np.asarray(stiffness)


def softest(analysis: Analysis) -> float:
    """Roughly, the least stiffness with which the structure, or one member, resists a force."""
    frame, members = analysis.frame, analysis.frame.members
    loading, shifts = Loading.none(frame), frame.kind.shifts
    loading.forces[:, :shifts] = (
        np.random.default_rng(0).uniform(0.5, 1.5, (len(frame.xy), shifts)) * frame.used[:, :shifts]
    )
    moved = largest(analysis.system.solve(loading).movements[:, :shifts]) / len(frame.xy)
    bending = (
        members.length**3
        * np.maximum(members.constant("1/EI"), members.constant("1/EI_minor") * (frame.kind is SPACE))
        / 48
    )
    # A slender bar's own bending says nothing of how the structure holds its joints.
    return 1 / (
        max(moved, largest(bending[~members.truss]))
        or largest(bending)
        or largest(members.length * members.constant("1/EA"))
    )
