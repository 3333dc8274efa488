"""The analysis of a model with cables: each case as a whole, and small changes about one of them."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property

import numpy as np
from scipy import linalg

from solvers.arrays import Floats, largest
from solvers.cables.balance import Balance
from solvers.cables.equilibrium import Equilibrium
from solvers.cables.fitting import Through, fit_lengths
from solvers.cables.host import Bare, Host, without_cables
from solvers.cables.loads import loaded_cables
from solvers.cables.state import CableState, hung
from solvers.errors import ModelProblemsError, NoAnswerError, Note, UnstableError, listing, named
from solvers.linear.analysis import Analysis
from solvers.linear.state import State
from solvers.linear.system import LinearSystem
from solvers.members.loads import Concentrated
from solvers.model.loads import PointLoad, Temperature
from solvers.model.parts import NO_END_SPRINGS, NO_RELEASES, Cable
from solvers.model.project import Model, case_factors, first_case, one_way_parts
from solvers.nonlinear.one_way import OneWayAnalysis
from solvers.stability.mechanisms import Mechanisms, find_mechanisms
from solvers.structure.frame import Frame
from solvers.structure.loading import Loading
from solvers.structure.spatial import frame_of


def analysis_of(model: Model, frame: Frame | None = None, earlier: Bare | None = None) -> Analysis:
    """The right kind for any model. `earlier` is from another analysis on this thread, and is used if it fits."""
    frame = frame or frame_of(model)
    if frame.members.cable.any() and frame.kind.is_plane:
        return CableAnalysis(model, frame, earlier)
    return OneWayAnalysis(model, frame) if any(one_way_parts(model)) else Analysis(model, frame)


class CableAnalysis(Analysis):
    is_linear = False

    def __init__(self, model: Model, frame: Frame, earlier: Bare | None = None) -> None:
        self.model, self.frame = model, frame
        self._names = frame.members_named(frame.members.cable)
        if problems := list(_cable_problems(model, self._names)):
            raise ModelProblemsError(problems)
        rest = without_cables(model)
        self.bare = earlier if earlier and earlier.fits(rest) else Bare(rest, frame.members.cable)
        self.loadings = self.bare.loadings
        self._solved: dict[str | None, tuple[Equilibrium, Balance]] = {}

    @cached_property
    def mechanisms(self) -> Mechanisms:
        return self.bare.mechanisms

    def state(self, case: str | None, extra: Loading | None = None) -> CableState:
        assert extra is None, "Further loads need an analysis about a state."
        lengths = self._lengths
        equilibrium, balance = self._solved.get(case) or self._balance(case, lengths, {})
        self._solved[case], host, loading = (equilibrium, balance), self.bare.host, self.loading(case)
        cables = equilibrium.cables
        for cable, length in zip(cables, lengths.tolist(), strict=True):
            cable.check_reach(length, self.model.units.length)
        found = hung(self.frame, cables, balance, balance.moved.reshape(-1, 2)[host.ends], equilibrium.force)
        if found.slack.any():
            taut = self.frame.members.cable.copy()
            taut[found.rows[found.slack]] = False
            if (loose := find_mechanisms(self.bare.frame, taut=taut)).count:
                names = self.frame.members_named(found.rows[found.slack])
                under = f"under case {case}" if case else "with no load"
                message = f"The structure is unstable {under}: with {named('cable', names)} slack, "
                message += f"nothing holds {named('node', loose.moving)}."
                raise UnstableError(message, [*loose.moving, *names])
        bare = host.solve(loading, host.spring * balance.moved + host.gather(balance.pulls, -balance.end_pulls))
        return CableState.of(
            replace(bare, loading=loading),
            found,
            balance.pulls,
            balance.end_pulls,
            whole=True,
            change=0 * balance.pulls,
        )

    def about(self, case: str | None) -> Analysis:
        case = first_case(self.model) if case is None else case
        dead = self.state(case)
        equilibrium, balance = self._solved[case]
        return _AboutState(self, case, dead, balance, equilibrium.flexibilities(balance))

    @cached_property
    def _lengths(self) -> Floats:
        """Unstretched. Those given by a point are found case by case, round and round if the cases are several."""
        model, given = self.model, [self.model.members[name].cable or Cable() for name in self._names]
        drawn = self.frame.members.length[self.frame.members.cable]
        lengths = np.array([cable.length or length for cable, length in zip(given, drawn, strict=True)])
        groups: dict[str | None, dict[int, complex]] = {}
        for index, cable in enumerate(given):
            if cable.through:
                groups.setdefault(cable.case or first_case(model), {})[index] = complex(*cable.through)
        for _ in range(60):
            before = lengths
            for case, through in groups.items():
                self._solved = {case: (found := self._balance(case, lengths, through))}
                lengths = found[1].lengths
            if len(groups) < 2 or largest(lengths / before - 1) < 1e-12:
                return lengths
        names = [self._names[index] for through in groups.values() for index in through]
        raise NoAnswerError(f"No lengths let {named('cable', names)} all hang through their points.", names)

    def _balance(self, case: str | None, lengths: Floats, through: dict[int, complex]) -> tuple[Equilibrium, Balance]:
        host, free = self.bare.host, self.bare.free(case, self.loading(case))
        cables = loaded_cables(self.model, self._names, case_factors(self.model, case) if case else {})

        def equations(lengths: Floats, through: Through) -> Equilibrium:
            return Equilibrium(host, cables, lengths, host.movements(free), through, free.force_scale)

        if through:
            return fit_lengths(equations, lengths, through, case)
        equilibrium = equations(lengths, {})
        return equilibrium, equilibrium.solve(case, *equilibrium.guess(case))


class _Tangent(LinearSystem):
    """The frame with the cables' tangent stiffness. Their loads stay where they are on them."""

    def __init__(self, host: Host, dead: CableState, flexibilities: Floats) -> None:
        self.frame, self._host, self._dead = dead.frame, host, dead
        members, rows = dead.frame.members, dead.hung.rows
        matrix = host.matrix(
            flexibilities + 1e-18 * members.length[rows, None, None] / dead.force_scale * np.eye(2),
            np.tile(np.eye(2), (len(rows), 1, 1)),
        )
        self._scale = np.abs(matrix).max(axis=0)
        self._factor = linalg.lu_factor(matrix / self._scale)

    def solve(self, loading: Loading, *, shape_only: bool = False) -> CableState:
        host, members, loads = self._host, self.frame.members, loading.on_members
        if names := self.frame.members_named(
            np.intersect1d(np.append(loads.points.member, loads.lines.member), self._dead.hung.rows)
        ):
            raise NoAnswerError(
                f"A load cannot run on, nor a displacement be asked of, {named('cable', names)}. Use a node.", names
            )
        # A break in a cable lengthens it along its tangent there.
        member, at, jump = loads.dislocations
        cut, gaps = members.cable[member], np.zeros((len(members), 2))
        np.add.at(gaps, member[cut], jump[cut, :1] * members.tangent(member[cut], at[cut]))
        rest = replace(
            loading, on_members=replace(loads, dislocations=Concentrated(member[~cut], at[~cut], jump[~cut]))
        )
        free = host.movements(host.solve(rest, shape_only=shape_only))
        found = linalg.lu_solve(self._factor, np.append(free, gaps[members.cable])) / self._scale
        moved, pulls = found[: len(free)], found[len(free) :].reshape(-1, 2)
        bare = host.solve(rest, host.spring * moved + host.gather(pulls, -pulls), shape_only=shape_only)
        return CableState.of(replace(bare, loading=rest), self._dead.hung, pulls, pulls, whole=False, change=pulls)


class _AboutState(Analysis):
    """Linear, for loads that are small beside those of one case."""

    def __init__(
        self, whole: CableAnalysis, case: str | None, dead: CableState, balance: Balance, flexibilities: Floats
    ) -> None:
        self.model, self.frame, self.loadings, self._dead = dead.frame.model, dead.frame, whole.loadings, dead
        self.system = _Tangent(whole.bare.host, dead, flexibilities)
        self.remarks = [
            Note(f"With cables, this is taken about case {case}, and holds for loads that are small beside it.")
        ]

    def state(self, case: str | None, extra: Loading | None = None) -> State:
        dead, change = self._dead, self.system.solve(extra or Loading.none(self.frame))
        if case is None:
            return change
        assert isinstance(change, CableState)
        sums = {
            name: getattr(dead, name) + getattr(change, name) for name in ("movements", "basic", "simple_reactions")
        }
        return replace(dead, loading=Loading.total([dead.loading, change.loading]), change=change.change, **sums)


def _cable_problems(model: Model, names: list[str]) -> Iterator[Note]:
    def note(name: str, fault: str) -> Note:
        return Note(f"Cable {name} {fault}.", (name,), "member")

    if one_way := [name for group in one_way_parts(model) for name in group]:
        message = f"Cables cannot be solved together with the one-way bars or supports {listing(one_way)}."
        yield Note(f"{message} A cable with no sag serves as a bar that takes only tension.", tuple(one_way))
    for name in names:
        member = model.members[name]
        cable, x = member.cable or Cable(), [model.nodes[node][0] for node in member.nodes]
        if (
            member.curve
            or member.section_end
            or member.inertia
            or (member.releases, member.end_springs) != (NO_RELEASES, NO_END_SPRINGS)
        ):
            yield note(name, "has a curve, a taper, releases or end springs, which a cable cannot have")
        if cable.length and cable.through:
            yield note(name, "has both a length and a point to hang through. Keep one of the two")
        if cable.through and not min(x) < cable.through[0] < max(x):
            yield note(name, "must hang through a point whose x is between those of its ends")
    cables = set(names)
    for case, loads in model.cases.items():
        for name in cables if loads.self_weight else ():
            if model.materials[model.members[name].material].unit_weight is None:
                yield note(name, f"has self-weight in case {case}, but its material has no unit_weight")
        for load in loads.loads:
            if isinstance(load, PointLoad) and load.member in cables and load.mz:
                yield note(load.member, f"has a couple on it in case {case}, which it cannot carry")
            if (
                isinstance(load, Temperature)
                and load.member in cables
                and model.materials[model.members[load.member].material].alpha is None
            ):
                yield note(load.member, f"has a temperature load in case {case}, but its material has no alpha")
