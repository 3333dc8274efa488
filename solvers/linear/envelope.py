"""Exact envelopes over cases and combinations, with a live case placed span by span if asked."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from solvers.arrays import Bools, Floats, Ints
from solvers.errors import InputError, NoAnswerError, Note, listing, unknown_name
from solvers.functions.adverse import add_positive_parts
from solvers.functions.piecewise import Piecewise
from solvers.linear.analysis import Analysis
from solvers.linear.result import plain
from solvers.linear.spans import Spans
from solvers.linear.state import State
from solvers.linear.warnings import geometry_warnings, result_warnings
from solvers.model.places import parse_point
from solvers.model.project import case_factors
from solvers.progress import checkpoint
from solvers.structure.loading import Loading

MOST_SPANS_TIMES_PIECES = 1_000_000
SIDES = (("max", 1.0), ("min", -1.0))


class Governing(NamedTuple):
    """For each of some places: the worst case, and which spans it loads."""

    case: Ints
    loaded: Bools
    """Shape (spans, places)."""
    values: Floats
    """All that acts together there: the diagrams in a member, or the forces of a reaction."""


class Envelope:
    """The greatest and least of each effect, with the case that governs and the forces that go with it."""

    def __init__(
        self, analysis: Analysis, cases: Sequence[str] = (), pattern: str | None = None, at: Sequence[str] = ()
    ) -> None:
        model = analysis.model
        self.frame = analysis.frame
        self.cases = list(dict.fromkeys(cases or model.combinations or model.cases))
        self.pattern = pattern
        self._bounds: dict[tuple[str, float], list[Piecewise]] = {}
        self._points = [parse_point(model, text) for text in at]
        if not self.cases:
            raise InputError("An envelope needs a load case, and the model has none.")
        if pattern is not None and pattern not in model.cases:
            raise unknown_name("load case", pattern, model.cases)
        factors = [dict(case_factors(model, name)) for name in self.cases]
        self._live_factors = np.array([each.pop(pattern or "", 0.0) for each in factors])
        if pattern is not None and not self._live_factors.any():
            raise InputError(f"None of the envelope's combinations includes the pattern case {pattern}.", [pattern])

        if not analysis.is_linear and pattern is None:
            self._take_whole([analysis.state(name) for name in self.cases], at)
            return
        live = analysis.loading(pattern)
        fixed = [analysis.combined(each) for each in factors]
        breaks = [loading.on_members.breaks() for loading in (live, *fixed)]
        self.pieces = self.frame.members.cut(*map(np.concatenate, zip(*breaks, strict=True)))
        self._spans = Spans(self.frame, live)
        if len(self._spans) * len(self.pieces) > MOST_SPANS_TIMES_PIECES:
            raise NoAnswerError(
                f"Case {pattern} loads {len(self._spans)} spans of a structure with {len(self.pieces)} member "
                f"pieces. Pattern loading takes up to {MOST_SPANS_TIMES_PIECES:,} spans × pieces.",
                [pattern or ""],
            )
        states = []
        for index in range(total := len(fixed) + len(self._spans)):
            checkpoint(index / total)
            loading = fixed[index] if index < len(fixed) else self._spans.chosen(np.array([index - len(fixed)])).loading
            states.append(replace(analysis.system.solve(loading), shared_pieces=self.pieces))
        self._fixed, self._parts = states[: len(fixed)], states[len(fixed) :]
        self._whole = [analysis.system.solve(analysis.loading(n)) for n in self.cases] if pattern else self._fixed

    def _take_whole(self, states: list[State], at: Sequence[str]) -> None:
        """If results do not add, each combination has its own solution and its own pieces."""
        self.frame = frame = states[0].frame
        self._points = [parse_point(frame.model, text, frame.where_x) for text in at]
        cuts = [(state.pieces.line, state.pieces.start) for state in states]
        self.pieces = frame.members.cut(*map(np.concatenate, zip(*cuts, strict=True)))
        self._spans, self._parts = Spans(frame, Loading.none(frame)), []
        self._fixed = self._whole = [replace(state, shared_pieces=self.pieces) for state in states]

    def noise(self, quantity: str) -> float:
        return max(state.noise(quantity) for state in self._whole)

    @cached_property
    def notes(self) -> list[Note]:
        """Warnings about the results. One that does not hold for every case names those that it does hold for."""
        under: dict[Note, list[str]] = {}
        for case, state in zip(self.cases, self._whole, strict=True):
            for note in result_warnings(state):
                under.setdefault(note, []).append(case)
        return [
            note if cases == self.cases else note._replace(message=f"Under {listing(cases)}: {note.message}")
            for note, cases in under.items()
        ]

    @cached_property
    def warnings(self) -> list[str]:
        return [note.message for note in (*geometry_warnings(self.frame), *self.notes)]

    def bounds(self, quantity: str, sign: float) -> list[Piecewise]:
        """For each case, the greatest (sign 1) or least (sign −1) diagram that any pattern gives."""
        if (quantity, sign) not in self._bounds:
            bounds = [state.diagram(quantity) for state in self._fixed]
            if self._parts:
                coefs = [part.diagram(quantity).coef for part in self._parts]
                width = max(coef.shape[1] for coef in coefs)
                parts = np.stack([np.pad(coef, ((0, 0), (0, width - coef.shape[1]))) for coef in coefs])
                for index in np.flatnonzero(self._live_factors):
                    checkpoint()
                    factor = sign * self._live_factors[index]
                    bounds[index] = add_positive_parts(bounds[index] * sign, factor * parts) * sign
            self._bounds[quantity, sign] = bounds
        return self._bounds[quantity, sign]

    def extremes(self, quantity: str, sign: float) -> tuple[Floats, Bools]:
        """Where each member's extreme lies, and whether it is just before that place."""
        found = [bound.extreme(sign) for bound in self.bounds(quantity, sign)]
        worst = np.argmax([sign * each.value for each in found], axis=0), np.arange(len(self.frame.members))
        # Rounding can put a turning point a hair short of a jump, so the side is that of the piece's middle.
        return np.array([each.at for each in found])[worst], np.array([each.t > 0.5 for each in found])[worst]

    def in_members(self, quantity: str, sign: float, member: Ints, at: Floats, before: Bools | bool) -> Governing:
        piece, t = self.pieces.locate(member, at, before)

        def read(states: list[State]) -> Floats:
            values = [
                np.column_stack([state.diagram(q).on(piece, t) for q in self.frame.kind.diagrams]) for state in states
            ]
            return np.reshape(values, (len(states), len(member), len(self.frame.kind.diagrams)))

        return self._govern(
            read(self._fixed), read(self._parts), self.frame.kind.diagrams.index(quantity), sign, quantity
        )

    def at_supports(self, force: str, sign: float) -> Governing:
        """For each of the model's supports, in order."""
        rows = [self.frame.node_index[name] for name in self.frame.model.supports]

        def read(states: list[State]) -> Floats:
            return np.reshape(
                [state.reactions[rows] for state in states], (len(states), len(rows), len(self.frame.kind.forces))
            )

        return self._govern(read(self._fixed), read(self._parts), self.frame.kind.forces.index(force), sign, force)

    def _govern(self, fixed: Floats, parts: Floats, column: int, sign: float, quantity: str) -> Governing:
        # A span whose effect is only rounding stays unloaded.
        slight = 1e-3 * self.noise(quantity)
        loaded = np.array([sign * factor * parts[:, :, column] > slight for factor in self._live_factors])
        totals = fixed + np.einsum("c,csp,spq->cpq", self._live_factors, loaded.astype(float), parts)
        case, place = np.argmax(sign * totals[:, :, column], axis=0), np.arange(fixed.shape[1])
        return Governing(case, loaded[case, :, place].T, totals[case, place])

    def loaded_names(self, loaded: Bools) -> dict[str, list[str]]:
        """The members and nodes on which the pattern case stands."""
        span = self._spans.chosen(loaded)
        return {"members": span.members, "nodes": span.nodes}

    def _entries(self, found: Governing, names: Sequence[str], quantity: str) -> list[dict[str, Any]]:
        entries = []
        for place, values in enumerate(plain(found.values)):
            together = dict(zip(names, values, strict=True))
            entries.append({"value": together[quantity], "case": self.cases[found.case[place]], "with": together})
            if self.pattern is not None:
                entries[-1]["loaded"] = self.loaded_names(found.loaded[:, place])
        return entries

    def to_dict(self) -> dict[str, Any]:
        """What `structgui envelope --json` prints."""
        frame = self.frame
        members: dict[str, Any] = {name: {"max": {}, "min": {}} for name in frame.members.names}
        reactions: dict[str, Any] = {name: {"max": {}, "min": {}} for name in frame.model.supports}
        points: list[dict[str, Any]] = [{"max": {}, "min": {}} for _ in self._points]
        asked = (
            np.array([frame.members.index[point.member] for point in self._points], dtype=np.intp),
            np.array([point.at for point in self._points], dtype=float),
            np.array([point.before for point in self._points], dtype=bool),
        )
        for side, sign in SIDES:
            for quantity in self.frame.kind.diagrams:
                at, before = self.extremes(quantity, sign)
                found = self.in_members(quantity, sign, np.arange(len(at)), at, before)
                for member, entry, distance in zip(
                    members.values(), self._entries(found, self.frame.kind.diagrams, quantity), plain(at), strict=True
                ):
                    member[side][quantity] = {**entry, "at": distance}
                found = self.in_members(quantity, sign, *asked)
                for point, entry in zip(points, self._entries(found, self.frame.kind.diagrams, quantity), strict=True):
                    point[side][quantity] = entry
            for force in self.frame.kind.forces:
                entries = self._entries(self.at_supports(force, sign), self.frame.kind.forces, force)
                for reaction, entry in zip(reactions.values(), entries, strict=True):
                    reaction[side][force] = entry
        return {
            "cases": list(self.cases),
            "pattern": self.pattern,
            "members": members,
            "reactions": reactions,
            "points": points,
            "warnings": list(self.warnings),
        }
