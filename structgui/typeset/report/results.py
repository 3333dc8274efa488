"""The chapters on cases, moving loads and collapse."""

from collections.abc import Iterable
from itertools import chain

from solvers.errors import Note, listing
from solvers.model.kinds import KINDS
from solvers.model.live import LiveLoad
from solvers.model.places import parse_effect
from solvers.model.project import one_way_parts
from solvers.working.steps import Table
from structgui.drawing.outcome import Outcome, Wishes
from structgui.drawing.peaks import peaks_of
from structgui.drawing.tables.result_tables import result_tables
from structgui.project.numbers import format_number
from structgui.project.tables import Table as WindowTable
from structgui.typeset.report.basis import slack_parts
from structgui.typeset.report.contents import TITLES
from structgui.typeset.report.equilibrium import write_equilibrium
from structgui.typeset.report.inputs import write_table, write_vehicle
from structgui.typeset.report.views import Views


class Results:
    def __init__(self, views: Views) -> None:
        self._views, self._document, self._display = views, views.document, views.display
        self._model, self._contents = views.model, views.contents

    def stability(self) -> list[str]:
        """Raises for a structure that cannot be solved."""
        # With no effect, this view checks the structure and solves nothing.
        outcome = self._views.outcome(Wishes(mode="influence"))
        if outcome.error:
            raise outcome.error
        assert outcome.check
        return list(outcome.check.sentences())

    def case(self, name: str) -> None:
        model, contents = self._model, self._contents
        noun = "Case" if name in model.cases else "Envelope" if name in model.envelopes else "Combination"
        self._document.heading(f"{noun} {name}{', second order' * contents.second_order}", 1)
        if factors := model.combinations.get(name):
            parts = (f"{format_number(factor, figures=7)} × {case}" for case, factor in factors.items())
            self._document.say(" + ".join(parts).replace("+ −", "− "))
        wishes = Wishes(name, second_order=contents.second_order)
        if self._views.passed_over(wishes):
            return
        outcome = self._views.outcome(wishes)
        if outcome.error:
            raise outcome.error
        self._views.warn(self._one_way(outcome))
        if outcome.verdict != "solved":
            self._document.say("It has no load, so every result is zero.")
            return
        self._peaks(outcome)
        diagrams = list(contents.diagrams)
        if outcome.state:
            self._loads(wishes, reactions="reactions" in diagrams)
            diagrams = [quantity for quantity in diagrams if quantity != "reactions"]
        zero = [quantity for quantity in diagrams if _is_zero(outcome, quantity)]
        if zero:
            self._document.say(f"{listing(zero)} {'is' if len(zero) == 1 else 'are'} zero throughout.")
        for quantity in (quantity for quantity in diagrams if quantity not in zero):
            shown = self._views.outcome(wishes._replace(overlays=frozenset([quantity])))
            self._views.figure(shown, TITLES[quantity], loaded=False)
        wanted = [TITLES[table] for table in contents.tables]
        if wanted:
            envelopes = ["Envelope of"] * bool({"extremes", "end-forces"} & set(contents.tables))
            self._tables(outcome, [*wanted, *envelopes, "Cables"])
        if outcome.state:
            write_equilibrium(self._document, outcome.state, self._display, outcome.first_order)

    def influence(self, text: str) -> None:
        contents = self._contents
        self._document.heading(f"Influence line of {text}", 1)
        wishes = Wishes(self._dead, effect=parse_effect(self._model, text), path=contents.path)
        outcome = self._views.solved(wishes._replace(mode="influence"))
        self._views.figure(outcome, "For a unit load downwards")
        self._tables(outcome)
        if contents.live:
            outcome = self._views.solved(wishes._replace(mode="moving", live=contents.live))
            self._views.figure(outcome, f"{contents.live.vehicle} at its worst place")
            self._tables(outcome, ["Worst positions"])

    def moving(self, live: LiveLoad) -> None:
        self._document.heading(f"Moving load {live.vehicle}", 1)
        allowance = "with" if live.impact or live.allowance is not None else "without"
        times = f", times {format_number(live.factor, figures=7)}" * (live.factor != 1)
        self._document.introduce(f"The vehicle alone{times}, at every place on the path, {allowance} impact.")
        write_vehicle(self._document, self._model, live.vehicle, self._display)
        frames = any(member.type == "frame" for member in self._model.members.values())
        wishes = Wishes(self._dead, mode="moving", path=self._contents.path, live=live)
        for quantity in ("M", "V") if frames else ("N",):
            outcome = self._views.solved(wishes._replace(overlays=frozenset([quantity])))
            self._views.figure(outcome, f"Envelope of {TITLES[quantity].lower()}")
            self._tables(outcome)
        self._tables(
            self._views.solved(wishes._replace(overlays=frozenset([quantity, "reactions"]))), ["Range of reactions"]
        )

    def plastic(self, case: str, *, required: bool) -> None:
        """Unless it is required, a case that has no collapse is passed over with the reason."""
        constant = self._contents.constant
        wishes = Wishes(case, frozenset("M"), "plastic", constant=constant)
        self._document.heading(f"Plastic collapse under {case}", 1)
        if not required and (error := self._views.outcome(wishes).error):
            self._document.say(f"It is not found. {error.message}")
            return
        outcome = self._views.solved(wishes)
        found = outcome.collapse
        assert found
        factor, low, high = (f"{value:.6g}" for value in (found.load_factor, found.lower_bound, found.upper_bound))
        held = f", with {constant} held at full size," if constant else ""
        self._document.introduce(
            f"The collapse factor on {case}{held} is {factor}. A safe field of forces gives the lower bound {low}, "
            f"and the mechanism the upper bound {high}. The material is elastic and then perfectly plastic, Mp is "
            "not reduced by axial force or shear, and nothing buckles."
        )
        self._views.figure(outcome, "The mechanism")
        self._tables(outcome, ["Order of yield", "Mechanism"])

    @property
    def _dead(self) -> str | None:
        """The case that shapes any cables."""
        return next((case for case in self._contents.cases if case not in self._model.envelopes), None)

    def _tables(self, outcome: Outcome, beginnings: Iterable[str] = ("",)) -> None:
        tables = result_tables(outcome, self._display)
        for title in chain(*([title for title in tables if title.startswith(start)] for start in beginnings)):
            table = tables[title]()
            if title == "Extremes":
                self._extremes(outcome, table)
            elif title == "End forces" and self._model.kind == "space":
                for end in ("start", "end"):
                    columns = [table.columns[0], *(each for each in table.columns if f" at {end} " in each.header)]
                    write_table(self._document, f"End forces, at the {end}", table._replace(columns=columns))
            else:
                write_table(self._document, title, table)

    def _extremes(self, outcome: Outcome, table: WindowTable) -> None:
        """Two diagrams to a table, since each has four columns: its greatest, its least and their places."""
        names, *rest = table.columns
        groups = {rest[first].header.split()[1]: rest[first : first + 4] for first in range(0, len(rest), 4)}
        acting = [quantity for quantity in groups if not _is_zero(outcome, quantity)]
        for pair in (acting[first : first + 2] for first in range(0, len(acting), 2)):
            columns = [names, *chain(*(groups[quantity] for quantity in pair))]
            write_table(self._document, f"Extremes of {listing(pair)}", table._replace(columns=columns))

    def _loads(self, wishes: Wishes, *, reactions: bool) -> None:
        outcome = self._views.outcome(wishes._replace(overlays=frozenset(["reactions"] * reactions)))
        self._views.figure(outcome, "Loads and reactions" if reactions else "Loads")

    def _one_way(self, outcome: Outcome) -> list[Note]:
        """Says what is slack, and returns the warnings."""
        if not any(one_way_parts(self._model)):
            return outcome.warnings
        if outcome.state:
            self._document.say(slack_parts(outcome.state.slack))
            return outcome.warnings
        assert outcome.envelope
        # Case by case, so that what is slack in each is listed, and is not a warning.
        parts = {case: self._views.outcome(outcome.wishes._replace(case=case)) for case in outcome.envelope.cases}
        self._document.listed(f"{case}: {slack_parts(part.state.slack)}" for case, part in parts.items() if part.state)
        return [note for part in parts.values() for note in part.warnings]

    def _peaks(self, outcome: Outcome) -> None:
        display = self._display
        rows = [
            [f"{side} {name}", display.result_number(value, name), display.result_unit(name), member, at]
            for side, name, value, member, place in outcome.peaks
            for at in [display.number(place, "length")]
        ]
        headers = ["", "Value", "Unit", "Member", f"at ({display.units['length']})"]
        caption, numeric = "Over the whole structure", [False, True, False, False, True]
        if outcome.first_order:
            first = {(peak.side, peak.quantity): peak.value for peak in peaks_of(outcome.first_order, display.signs)}
            for row, (side, name, value, *_) in zip(rows, outcome.peaks, strict=True):
                before = first.get((side, name), 0.0)
                row += [display.result_number(before, name), f"{value / before:.3f}" if before else ""]
            headers, numeric = [*headers, "First order", "Ratio"], [*numeric, True, True]
            caption += ". The first-order peak may be at another place"
        self._document.table(Table(caption, headers, rows), numeric)


def _is_zero(outcome: Outcome, quantity: str) -> bool:
    if not outcome.state or quantity not in KINDS[outcome.model.kind].member_forces:
        return False
    return bool(outcome.state.diagram(quantity).vanishes(outcome.state.noise(quantity)).all())
