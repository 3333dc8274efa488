"""The influence line of a redundant effect: the released structure is bent by a unit value of it."""

from collections.abc import Iterator
from itertools import compress
from typing import NamedTuple

import numpy as np

from solvers.arrays import Floats, largest
from solvers.errors import NoAnswerError, counted, listing
from solvers.members.table import AXIAL, MOMENT
from solvers.methods.kinematic.joint_movements import joint_movements
from solvers.methods.kinematic.linkage import Linkage, Section, Shape
from solvers.methods.kinematic.release import Release, Station
from solvers.methods.statics.bodies import reactions_at
from solvers.methods.statics.equations import independent, work_out
from solvers.methods.statics.pictures import label
from solvers.methods.statics.redundants import close_gaps, wide_tables, without_rounding
from solvers.moving.paths import Route
from solvers.working.notation import figures_of
from solvers.working.steps import Cell, Step, Table
from solvers.working.terms import Operator, Symbol, Term, call, term


class _Force(NamedTuple):
    """A force that may be tabulated, or taken as a redundant."""

    symbol: Symbol
    row: Floats
    is_moment: bool


class ElasticLine:
    """`movement` is how far the unit effect moves."""

    parts_of_a_leg = 4

    def __init__(self, release: Release, linkage: Linkage, route: Route) -> None:
        self._release, self._linkage, self._route, self._task = release, linkage, route, release.task
        self._frame = frame = release.frame
        members, pieces = frame.members, frame.members.pieces
        self._give = members.along("1/EA", pieces), members.along("1/EI", pieces)
        self._plain = ~(members.curved | members.tapered | members.joint_flexibility.any(axis=1))
        self._first = Step("The released structure under a unit value of the effect")
        for self._stretches in (members.truss & ~members.inextensible, ~members.inextensible):
            self._flexibility = self._gather_flexibility()
            idle = self._strainless()
            if np.abs(release.row @ idle).max(initial=0.0) <= 1e-7 * np.abs(release.row * linkage.lever).max():
                break
        else:
            raise NoAnswerError(
                "This effect strains only inextensible members, so the release cannot move.", [str(self._task.effect)]
            )
        if (self._stretches & ~members.truss).any():
            self._first.say("Bending alone cannot move this release, so the axial strain of frame members is counted.")
        self._forces = without_rounding(self._unit_forces(idle) / linkage.lever) * linkage.lever
        self._strained = self._flexibility @ self._forces
        self.movement = float(self._forces @ self._strained)
        self._deformations = self._strained - self.movement * release.row
        breaks = release.breaks(self.movement)
        for member, end in np.argwhere(members.joint_flexibility).tolist():
            spring = Section(member, end * float(members.length[member]), before=not end)
            breaks.append((spring, members.joint_flexibility[member, end] * linkage.row(spring) @ self._forces))
        self.shape = Shape(linkage, self._deformations, breaks, self._strain, largest(self._strained * linkage.lever))

    def _compliance(self, member: int, at: Floats) -> Floats:
        axial, bending = (give.at(np.full(len(at), member), at) for give in self._give)
        return np.column_stack([axial * self._stretches[member], 0 * at, bending])

    def _strain(self, member: int, at: Floats) -> Floats:
        return self._compliance(member, at) * (self._linkage.unit_forces(member, at) @ self._forces[3 * member :][:3])

    def _gather_flexibility(self) -> Floats:
        linkage, members = self._linkage, self._frame.members
        springs = (self._frame.springs * ~self._frame.fixed).ravel()[linkage.held]
        whole = np.diag(np.append(np.zeros(linkage.basics), np.divide(1, springs, out=0 * springs, where=springs > 0)))
        for member, length in enumerate(members.length):
            at, weights = linkage.quadrature(member, length)
            unit, own = linkage.unit_forces(member, at), slice(3 * member, 3 * member + 3)
            whole[own, own] = np.einsum("pfi,pf,pfj->ij", unit, self._compliance(member, at) * weights[:, None], unit)
            whole[own, own] += np.diag([0.0, *members.joint_flexibility[member]])
        return whole

    def _strainless(self) -> Floats:
        """The self-stresses that strain nothing, such as a pull on a beam that is held at both ends."""
        states, strained = self._linkage.self_stresses, np.diag(self._flexibility) > 0
        _, sizes, ways = np.linalg.svd((states / self._linkage.lever[:, None])[strained])
        return np.asarray(states @ ways[int((sizes > 1e-8).sum()) :].T)

    def _candidates(self) -> Iterator[_Force]:
        """Moments at joints first, since they keep the equations short."""
        linkage, frame, members = self._linkage, self._frame, self._frame.members
        for member, end in np.argwhere(~members.released[:, :, MOMENT]).tolist():
            name = f"{members.names[member]},{frame.node_names[members.ends[member, end]]}"
            yield _Force(
                Symbol("M", name),
                self._task.moment_sign * linkage.row(Section(member, end * members.length[member])),
                True,
            )
        reactions = [action for node in range(len(frame.node_names)) for action in reactions_at(self._task, node)]
        for row, action in zip(np.eye(linkage.count)[linkage.basics :], reactions, strict=True):
            yield _Force(action.symbol or Symbol("R"), row, bool(action.couple))
        for member, name in enumerate(members.names):
            yield _Force(Symbol("N", name), np.eye(linkage.count)[3 * member], False)

    def _unit_forces(self, idle: Floats) -> Floats:
        """With the effect at 1, and any other redundants closing their gaps."""
        states, step, units, size = self._linkage.self_stresses, self._first, self._task.units, self._frame.size
        candidates = list(self._candidates())
        rows = np.array([each.row / size**each.is_moment for each in candidates])
        unloaded = rows[independent(_significant(rows @ idle), 1e-6)] if idle.size else rows[:0]
        given = np.vstack([unloaded, self._release.row])
        chosen = independent(np.vstack([given @ states, _significant(rows @ states)]), 1e-6)[len(given) :]
        others = [candidates[row - len(given)] for row in chosen]
        cases = (states @ np.linalg.inv(np.vstack([given, *(each.row for each in others)]) @ states))[
            :, len(unloaded) :
        ]
        cases = np.column_stack(
            [without_rounding(case / self._linkage.lever) * self._linkage.lever for case in cases.T]
        )
        if not others:
            step.say("With the release, equilibrium alone gives the forces that strain the structure.")
            return cases[:, 0]
        step.say(
            f"The released structure still has {counted(len(others), 'redundant')} to find: take "
            f"{listing((label(each.symbol) for each in others), 12)}. With those released too, equilibrium gives the "
            "forces from a unit value of the effect, and from a unit value of each of them."
        )
        self._tabulate(candidates, cases, [self._release.quantity, *(label(each.symbol) for each in others)])
        step.say("With the members' properties from the table further on, and 1 and 2 for a member's start and end:")
        (a, b), (c, d) = ([Symbol("M", f"{case},{end}") for end in "12"] for case in "ij")
        bending = Symbol("L") * (2 * a * c + a * d + b * c + 2 * b * d) / (6 * Symbol("EI"))
        step.state(
            Symbol("f", "ij"),
            self._summed(bending, Symbol("N", "i") * Symbol("N", "j")),
            remark="the gap at i from a unit force at j",
        )
        step.say("Each gap must close:")
        whole = cases.T @ self._flexibility @ cases
        names = {each.symbol: units.moment if each.is_moment else units.force for each in others}
        gaps = np.where(np.abs(whole[1:, 0]) > 1e-12 * np.sqrt(whole[0, 0] * np.diag(whole)[1:]), whole[1:, 0], 0.0)
        return np.asarray(cases[:, 0] + cases[:, 1:] @ close_gaps(step, whole[1:, 1:], gaps, names))

    def _tabulate(self, forces: list[_Force], cases: Floats, causes: list[str]) -> None:
        """The reactions, and the forces that strain something."""
        reactions = slice(self._linkage.basics, None)
        forces = [each for each in forces if (self._flexibility @ each.row).any() or each.row[reactions].any()]
        values = np.array([each.row for each in forces]) @ cases
        levers = np.array([self._frame.size**each.is_moment for each in forces])
        values = np.column_stack([without_rounding(column / levers) * levers for column in values.T])
        shown = [bool(row.any()) for row in values]
        labels: list[list[Cell]] = [["Force"]]
        labels += [[each.symbol] for each in compress(forces, shown)]
        caption = "Forces at the members' ends, and reactions"
        self._first.add(*wide_tables(caption, labels, [f"{cause} = 1" for cause in causes], values[shown]))

    def _summed(self, bending: Term, axial: Term) -> Term:
        sums = [Operator("Σ", bending)] * bool((~self._frame.members.truss).any())
        sums += [Operator("Σ", axial * Symbol("L") / Symbol("EA"))] * bool(self._stretches.any())
        return sums[0] + sums[1] if len(sums) > 1 else sums[0] if sums else Operator("Σ", bending)

    def _moments(self, member: int) -> tuple[float, float]:
        """At its start and its end, in the user's sign."""
        _, start, end = (self._task.moment_sign * self._forces[3 * member :][:3]).tolist()
        return -start + 0.0, end + 0.0

    def steps(self) -> list[Step]:
        step, units, members = self._first, self._task.units, self._frame.members
        first, second, unit = Symbol("M", "1"), Symbol("M", "2"), "rad" if self._release.is_moment else units.length
        bending = Symbol("L") * (first**2 + first * second + second**2) / (3 * Symbol("EI"))
        step.state(
            Symbol("Δ"), self._summed(bending, Symbol("N") ** 2), remark="how far the effect moves, by virtual work"
        )
        if not self._plain.all():
            step.say("For a member that curves, tapers or has end springs, the share is integrated along it.")
        headers = [
            "Member",
            f"L ({units.length})",
            f"EI ({units.rigidity})",
            f"M₁ ({units.moment})",
            f"M₂ ({units.moment})",
        ]
        headers += [f"EA ({units.force})", f"N ({units.force})", f"Share ({unit})"]
        shares, rows = self._forces * self._strained, list[list[Cell]]()
        for member, name in enumerate(members.names):
            axial, bends = (
                1 / give if give and not members.tapered[member] else None
                for give in (members.constant(n)[member] for n in ("1/EA", "1/EI"))
            )
            bent: list[Cell] = [None] * 3 if members.truss[member] else [bends, *self._moments(member)]
            pulled: list[Cell] = (
                [axial, self._forces[3 * member]] if self._stretches[member] or members.curved[member] else [None] * 2
            )
            pulled[0] = pulled[0] if self._stretches[member] else None
            rows.append([name, members.length[member], *bent, *pulled, shares[3 * member :][:3].sum()])
        for freedom, share in zip(self._linkage.held // 3, shares[self._linkage.basics :], strict=True):
            rows += [[f"Spring at {self._frame.node_names[freedom]}: R²/k", *[None] * 6, share]] * bool(share)
        rows.append(["Δ", *[None] * 6, self.movement])
        used = [column for column in range(len(headers)) if any(row[column] is not None for row in rows)]
        step.add(
            Table(
                "The members, with their moments at start and end",
                [headers[c] for c in used],
                [[row[c] for c in used] for row in rows],
                [len(rows) - 1],
            )
        )
        return [
            step,
            *joint_movements(self._task, self._linkage, self._route, self._strained, self._deformations, self.shape),
        ]

    def columns(self, step: Step, stations: list[Station]) -> tuple[list[Cell], list[list[Cell]]]:
        """Says how the rise y of a place is found, and gives the columns that lead to it."""
        members, unit = self._frame.members, self._task.units.length
        straight = [each for each in stations if each.member is not None and not members.curved[each.member]]
        if len(straight) < sum(each.member is not None for each in stations):
            step.say("On a curved member, the rise y is found by integrating the curvature M/EI along it.")
        if not straight:
            return [], [[] for _ in stations]
        rows: list[list[Cell]] = [self._parts_of_rise(each) if each in straight else [None] * 4 for each in stations]
        breaks = any(row[3] for row in rows)
        step.say(
            "A place at a distance x along a member rises with the straight line between the member's joints, and by "
            "the member's bending"
            + (", and by the kink or step that a release or a spring puts in it." if breaks else ".")
        )
        step.state(Symbol("y", "bending"), self._bending(None), remark="α is the slope of the member")
        if example := next(
            (s for s, row in zip(stations, rows, strict=True) if row[2] and self._plain[s.member]), None
        ):
            work_out(
                step,
                Symbol("y", "bending"),
                self._bending(example).filled(),
                unit,
                f"in {example.name}, at x = {figures_of(example.at)}",
            )
        if breaks and (section := self._release.section) and section.force != AXIAL:
            x, a, length, gap = Symbol("x"), Symbol("a"), Symbol("L"), Symbol("Δ")
            kink, slip = ((x * (length - a), 1), (a * (length - x), 1)), ((x, -1), (length - x, 1))
            for (arm, sign), side in zip(kink if self._release.is_moment else slip, ("before", "after"), strict=True):
                rise = arm * gap * call("cos", Symbol("α")) / length
                remark = f"{side} the release, which is at a = {figures_of(section.at)}"
                step.state(Symbol("y", "release"), rise if sign * self._release.sign > 0 else -rise, remark=remark)
        headers: list[Cell] = [f"x ({unit})", "Line", "Bending", "Release"]
        return headers[: 3 + breaks], [row[: 3 + breaks] for row in rows]

    def _bending(self, station: Station | None) -> Term:
        symbols = [Symbol("x"), Symbol("L"), Symbol("EI"), Symbol("M", "1"), Symbol("M", "2")]
        slope: Term | None = call("cos", Symbol("α"))
        if station and (member := station.member) is not None:
            members = self._frame.members
            known = station.at, members.length[member], 1 / members.constant("1/EI")[member], *self._moments(member)
            symbols = [symbol.being(value) for symbol, value in zip(symbols, known, strict=True)]
            slope = None if members.direction[member, 0] == 1 else term(members.direction[member, 0])
        x, length, rigidity, first, second = symbols
        top = x * (length - x) * (first * (2 * length - x) + second * (length + x))
        sag = (top * slope if slope else top) / (6 * rigidity * length)
        return -sag if self._task.moment_sign > 0 else sag

    def _parts_of_rise(self, station: Station) -> list[Cell]:
        assert station.member is not None
        frame, shape, member = self._frame, self.shape, station.member
        share, ends = station.at / frame.members.length[member], frame.members.ends[member]
        line, step = float(shape.nodes[ends, 1] @ [1 - share, share]), 0.0
        for each in (each for each in shape.breaks if each[0].member == member):
            passed = each[0].at < station.at or (each[0].at == station.at and not station.before)
            step += passed * shape.of_break(each, station.motion.place).shift.imag
            step -= share * shape.of_break(each, complex(*frame.xy[ends[1]])).shift.imag
        parts = line, station.motion.shift.imag - line - step, step
        return [station.at, *(part if abs(part) > 10 * shape.noise else 0.0 for part in parts)]


def _significant(values: Floats) -> Floats:
    return np.where(np.abs(values) > 1e-8, values, 0.0)
