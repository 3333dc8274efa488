"""A load case as arrays."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from operator import attrgetter

import numpy as np

from solvers.arrays import Bools, Floats, Ints, turn, turn_back
from solvers.errors import Note
from solvers.members.curved import laid_on_curves
from solvers.members.loads import NOTHING_CONCENTRATED, NOTHING_DISTRIBUTED, Concentrated, Distributed, MemberLoads
from solvers.model.loads import AtX, LineLoad, LoadCase, Misfit, NodeLoad, PointLoad, Position, Settlement, Temperature
from solvers.model.places import distance_along
from solvers.model.values import SAME_PLACE
from solvers.structure.frame import Frame

_DIRECTIONS = {"x": 0, "y": 1, "local_x": 2, "local_y": 3}
# Turns a quadratic's values at t = 0, ½ and 1 into its coefficients.
_THROUGH_THREE = np.array([[1.0, -3.0, 2.0], [0.0, 4.0, -4.0], [0.0, -1.0, 2.0]])


@dataclass(frozen=True, eq=False)
class Loading:
    forces: Floats
    """On the nodes, in global axes, shape (nodes, 3)."""
    settlements: Floats
    """Of the fixed freedoms, in the supports' axes, shape (nodes, 3)."""
    on_members: MemberLoads

    @staticmethod
    def none(frame: Frame) -> "Loading":
        return Loading(np.zeros(frame.fixed.shape), np.zeros(frame.fixed.shape), MemberLoads.none(len(frame.members)))

    @staticmethod
    def total(parts: Sequence["Loading"]) -> "Loading":
        return Loading(
            np.sum([part.forces for part in parts], axis=0),
            np.sum([part.settlements for part in parts], axis=0),
            MemberLoads.total([part.on_members for part in parts]),
        )

    def scaled(self, factor: float) -> "Loading":
        return self.weighted(np.full(len(self.forces), factor), np.full(len(self.on_members.gradient), factor))

    def weighted(self, by_node: Floats, by_member: Floats) -> "Loading":
        return Loading(
            self.forces * by_node[:, None], self.settlements * by_node[:, None], self.on_members.scaled(by_member)
        )


class CaseReader:
    """Turns one load case into a Loading, and lists in `problems` the loads that cannot act."""

    def __init__(self, frame: Frame, name: str) -> None:
        self.problems: list[Note] = []
        self._frame = frame
        self._name = name

    def read(self, case: LoadCase) -> Loading:
        frame = self._frame
        loading = Loading.none(frame)
        forces_of = attrgetter(*frame.kind.forces)
        points: list[PointLoad] = []
        lines: list[LineLoad] = []
        for load in case.loads:
            if isinstance(load, LineLoad):
                lines.append(load)
            elif isinstance(load, PointLoad):
                points.append(load)
            elif isinstance(load, NodeLoad):
                loading.forces[frame.node_index[load.node]] += forces_of(load)
            elif isinstance(load, Settlement):
                self._settle(load, loading.settlements)
            elif isinstance(load, Misfit):
                loading.on_members.elongation[frame.members.index[load.member]] += load.length
            else:
                self._heat(load, loading.on_members)
        strains = loading.on_members
        on_members = MemberLoads(strains.elongation, strains.gradient, self._points(points), self._lines(lines))
        if case.self_weight:
            on_members = MemberLoads.total([on_members, self._self_weight()])
        return Loading(loading.forces, loading.settlements, on_members)

    def _settle(self, load: Settlement, settlements: Floats) -> None:
        node = self._frame.node_index[load.node]
        for column, freedom in enumerate(self._frame.kind.freedoms):
            value = getattr(load, freedom)
            if self._frame.fixed[node, column]:
                settlements[node, column] += value
            elif value:
                message = (
                    f"Node {load.node} settles in {freedom} in case {self._name}, but no support "
                    "fixes that freedom. Fix it, or remove the settlement."
                )
                self.problems.append(Note(message, (load.node,), "node"))

    def _heat(self, load: Temperature, loads: MemberLoads) -> None:
        members, member = self._frame.members, self._frame.model.members[load.member]
        row = members.index[load.member]
        profile = members.profiles[members.profile[row]]
        said = f"Member {load.member} has a temperature load in case {self._name}, but its"
        if profile.material.alpha is None:
            message = f"{said} material {member.material} has no alpha. Give its coefficient of expansion."
            self.problems.append(Note(message, (load.member, member.material), "member"))
        elif load.gradient and not (profile.section.depth or profile.section.shape):
            message = f"{said} section {member.section} has no depth for the gradient to act over. Give one."
            self.problems.append(Note(message, (load.member, member.section), "member"))
        else:
            loads.elongation[row] += profile.material.alpha * load.uniform * members.length[row]
            loads.gradient[row] += load.gradient

    def _points(self, loads: list[PointLoad]) -> Concentrated:
        if not loads:
            return NOTHING_CONCENTRATED
        members = self._frame.members
        member = self._rows(loads)
        forces = np.array([v for load in loads for v in (load.fx, load.fy, load.mz)], dtype=float).reshape(-1, 3)
        is_global = np.array([load.axes == "global" for load in loads], dtype=bool)
        at = self._distances(member, [load.at for load in loads], 0.0)
        if (on_curve := ~is_global & members.curved[member]).any():
            forces[on_curve] = turn(forces[on_curve], members.tangent(member[on_curve], at[on_curve]))
        is_global |= on_curve
        forces[is_global] = turn_back(forces[is_global], members.direction[member[is_global]])
        return Concentrated(member, at, forces)

    def _extents(self, loads: list[LineLoad]) -> tuple[Ints, Floats, Floats, Floats, Bools]:
        """Members, starts, ends, intensities as quadratics, and which of the loads have any length."""
        member = self._rows(loads)
        start = self._distances(member, [load.start for load in loads], 0.0)
        end = self._distances(member, [load.end for load in loads], 1.0)
        w = np.array([w for load in loads for w in load.intensities], dtype=float).reshape(-1, 2)
        # From and to may come in either order, as global x does on a member drawn from right to left.
        backwards = start > end
        start, end, w[backwards] = np.minimum(start, end), np.maximum(start, end), w[backwards, ::-1]
        terms = np.column_stack([w[:, 0], w[:, 1] - w[:, 0], np.zeros(len(w))])
        return member, start, end, terms, end - start > SAME_PLACE * self._frame.members.length[member]

    def _lines(self, loads: list[LineLoad]) -> Distributed:
        if not loads:
            return NOTHING_DISTRIBUTED
        members = self._frame.members
        member, start, end, terms, real = self._extents(loads)

        code = np.array([_DIRECTIONS[load.direction] for load in loads], dtype=np.intp)
        unit = np.eye(2)[code % 2]
        is_global = code < 2
        unit[is_global] = turn_back(unit[is_global], members.direction[member[is_global]])
        projected = is_global & np.array([load.projected for load in loads], dtype=bool)
        straight = projected & ~members.curved[member]
        unit[straight] *= np.abs(unit[straight, 1:])
        value = unit[:, :, None] * terms[:, None, :]
        lines = Distributed(member[real], start[real], end[real], value[real])
        return self._on_curves(lines, ~is_global[real], projected[real])

    def _on_curves(self, lines: Distributed, local: Bools, projected: Bools) -> Distributed:
        members = self._frame.members
        if not (rows := members.curved[lines.member]).any():
            return lines
        if rows.all():
            return laid_on_curves(members, lines, local, projected)
        bent, rest = (Distributed._make(column[chosen] for column in lines) for chosen in (rows, ~rows))
        parts = rest, laid_on_curves(members, bent, local[rows], projected[rows])
        return MemberLoads.total([replace(MemberLoads.none(0), lines=part) for part in parts]).lines

    def _weights(self) -> Floats:
        """Of each member per length, as a quadratic."""
        model, members = self._frame.model, self._frame.members
        for name in dict.fromkeys(member.material for member in model.members.values()):
            if model.materials[name].unit_weight is None:
                message = (
                    f"Case {self._name} includes self-weight, but material {name} has no unit_weight. "
                    "Give one; 0 makes it weightless."
                )
                self.problems.append(Note(message, (name,)))
        every = np.arange(len(members))
        weight = members.sample("weight", every, np.tile([0.0, 0.5, 1.0], (len(members), 1)))
        coef = (weight - weight[:, :1]) @ _THROUGH_THREE
        coef[:, 0] = weight[:, 0]
        return np.asarray(coef)

    def _self_weight(self) -> MemberLoads:
        members, coef = self._frame.members, self._weights()
        every = np.arange(len(members))
        down = -members.direction[:, ::-1]
        lines = Distributed(every, np.zeros(len(members)), members.length, down[:, :, None] * coef[:, None, :])
        return MemberLoads(
            np.zeros(len(members)), np.zeros(len(members)), lines=self._on_curves(lines, every < 0, every < 0)
        )

    def _rows(self, loads: Sequence[PointLoad | LineLoad]) -> Ints:
        members = self._frame.members
        return np.array([members.index[load.member] for load in loads], dtype=np.intp)

    def _distances(self, member: Ints, positions: Sequence[Position | None], default_share: float) -> Floats:
        """Positions as distances. One that is within rounding of an end is put exactly on it."""
        model, members = self._frame.model, self._frame.members
        length = members.length[member]
        at = default_share * length
        if all(position is None for position in positions):
            return at
        for row, position in enumerate(positions):
            if position is not None:
                at[row] = distance_along(model, members.names[member[row]], position)
        margin = SAME_PLACE * length
        for row in np.flatnonzero(~((at >= -margin) & (at <= length + margin))).tolist():
            self._off_the_member(members.names[member[row]], positions[row], at[row], length[row])
        return np.where(at >= length - margin, length, np.where(at > margin, at, 0.0))

    def _off_the_member(self, name: str, position: Position | None, at: float, length: float) -> None:
        unit = self._frame.model.units.length
        place = f"x = {position.x:.10g}" if isinstance(position, AtX) else f"{at:.10g}"
        if math.isnan(at):
            fault = "is vertical or turns back. Give a distance along the member instead"
        elif isinstance(position, AtX) or at < 0:
            fault = "does not reach there. Move the load onto the member"
        else:
            fault = f"is only {length:.10g} {unit} long. Move the load, or lengthen the member"
        message = f"Member {name} has a load at {place} {unit} in case {self._name}, but {fault}."
        self.problems.append(Note(message, (name,), "member"))
