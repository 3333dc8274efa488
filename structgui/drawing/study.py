"""Runs the analyses that some wishes need on one model, and draws their results."""

from collections.abc import Callable, Hashable
from copy import copy
from functools import cached_property
from typing import Any, TypeVar

from solvers.cables.analysis import CableAnalysis, analysis_of
from solvers.cables.host import Bare
from solvers.errors import (
    InputError,
    ModelProblemsError,
    NoAnswerError,
    Note,
    StructGUIError,
    UnstableError,
    counted,
    listing,
)
from solvers.linear.analysis import Analysis
from solvers.linear.check import Check, self_stresses, zero_force_bars
from solvers.linear.envelope import Envelope
from solvers.linear.free_body import FreeBody
from solvers.linear.state import State
from solvers.linear.warnings import result_warnings
from solvers.model.kinds import is_moment
from solvers.model.project import Model, case_factors
from solvers.moving.influence import InfluenceLine
from solvers.nonlinear.buckling import Buckling
from solvers.nonlinear.second_order import SecondOrderAnalysis, amplification
from solvers.nonlinear.vibration import Vibration
from solvers.progress import checkpoint
from solvers.structure.frame import Frame
from solvers.structure.spatial import frame_of
from structgui.drawing.arch_study import ArchStudy
from structgui.drawing.cable_notes import cable_notes
from structgui.drawing.deflection import draw_deflection
from structgui.drawing.diagrams import draw_diagram
from structgui.drawing.envelopes import draw_envelope, draw_reaction_ranges
from structgui.drawing.free_bodies import draw_cut_out, draw_exploded
from structgui.drawing.influence import draw_influence
from structgui.drawing.layout import Layout
from structgui.drawing.mechanisms import draw_mechanism
from structgui.drawing.model import model_drawing
from structgui.drawing.modes import draw_buckling, draw_vibration
from structgui.drawing.moving_study import MovingStudy
from structgui.drawing.one_way import draw_slack
from structgui.drawing.outcome import Mode, Outcome, Wishes, refusal_of
from structgui.drawing.peaks import peaks_of
from structgui.drawing.space.layout import layout_of
from structgui.drawing.supports import draw_reactions
from structgui.drawing.utilisation import draw_utilisation
from structgui.project.display import Display
from structgui.project.items import names_of

T = TypeVar("T")


class Study:
    """Remembers its analyses, so that a change of overlay or scale solves nothing again. Keep it on one thread."""

    def __init__(self, model: Model, layout: Layout | None = None, earlier: "Study | None" = None) -> None:
        """What an `earlier` study knows of the frame that holds the cables is used again, if that is unchanged."""
        self._bare: Bare | None = earlier._bare if earlier else None
        self.model = model
        self._layout = self._entered = layout or layout_of(frame_of(model))
        self._display = Display(model)
        self._known: dict[Hashable, Any] = {}

    def outcome(self, wishes: Wishes) -> Outcome:
        """Never raises for a fault in the model: the outcome says what it is."""
        outcome = Outcome(self.model, wishes)
        try:
            self._fill(outcome)
        except StructGUIError as error:
            # Its traceback would carry the factorisation to another thread.
            error.__context__ = None
            outcome.error = error.with_traceback(None)
            self._explain(outcome, error)
        return outcome

    @cached_property
    def _analysis(self) -> Analysis:
        analysis = analysis_of(self.model, self._entered.solid, self._bare)
        self._bare = analysis.bare if isinstance(analysis, CableAnalysis) else None
        return analysis

    def _analysis_for(self, wishes: Wishes) -> Analysis:
        if wishes.second_order and wishes.mode == "linear" and not wishes.arch:
            return self._once("second order", lambda: SecondOrderAnalysis(self._analysis))
        return self._analysis

    def _once(self, key: Hashable, work: Callable[[], T]) -> T:
        if key not in self._known:
            self._known[key] = work()
        found: T = self._known[key]
        return found

    def _fill(self, outcome: Outcome) -> None:
        self._layout = self._entered = self._entered.seen_from(outcome.wishes.viewpoint)
        analysis = self._analysis
        outcome.below.span = outcome.above.span = self._layout.span
        outcome.below.crowding = outcome.above.crowding = self._layout.overlap
        outcome.below.zoom = outcome.above.zoom = outcome.wishes.zoom
        outcome.check = check = self._once("check", lambda: Check(analysis.frame, analysis.mechanisms))
        outcome.status = "Solved"
        if not outcome.wishes.hurried:
            outcome.warnings += check.notes
            outcome.status += f" · indeterminate ×{check.degrees.total}" if check.degrees.total else " · determinate"
            outcome.status += f" · {check.truss} truss" if check.truss else ""
        checkpoint()
        if not check.stable:
            raise analysis.mechanisms.error()
        if reason := refusal_of(self.model, outcome.wishes.mode):
            raise NoAnswerError(reason, [self.model.kind])
        _MODES[outcome.wishes.mode](self, outcome)

    def _explain(self, outcome: Outcome, error: StructGUIError) -> None:
        if not self.model.members:
            outcome.verdict, outcome.status = "unfinished", "Draw a member"
        elif isinstance(error, ModelProblemsError):
            outcome.problems += error.problems
            outcome.verdict, outcome.status = "problem", counted(len(error.problems), "problem")
            outcome.above.note(error.problems[0].message, "problem")
        elif isinstance(error, UnstableError) and not self.model.supports:
            outcome.verdict, outcome.status = "unfinished", "Needs supports"
        elif outcome.check and not outcome.check.stable:
            found = outcome.check.found
            outcome.verdict, outcome.status = "unstable", f"Unstable · {counted(found.count, 'mechanism')}"
            outcome.problems += [
                Note(m.reason, m.members or tuple(m.nodes), "member" if m.members else "node") for m in found.described
            ]
            draw_mechanism(outcome.above, self._layout, found.described[outcome.wishes.number % len(found.described)])
        else:
            outcome.verdict, outcome.status = "problem", "No answer"
            outcome.problems.append(Note(error.message, tuple(error.items)))
            outcome.above.note(error.message, "problem")

    def _state(self, outcome: Outcome) -> State:
        case = outcome.wishes.case
        if case is not None and case in self.model.envelopes:
            raise InputError(f"{case} is an envelope. Choose one case or combination for this view.", [case])
        analysis = self._analysis_for(outcome.wishes)
        state = self._once(("state", case, analysis), lambda: analysis.state(case))
        if analysis is not self._analysis:
            outcome.first_order = self._once(("state", case, self._analysis), lambda: self._analysis.state(case))
        draw_slack(outcome.above, self._layout, state.slack)
        self._hang(outcome, state.frame)
        checkpoint()
        outcome.state = state
        if not outcome.wishes.hurried:
            # That cables are solved as a whole, or that a bar is slack, is no fault: the drawing says it.
            notes = self._once(("warnings", state), lambda: result_warnings(state))
            outcome.warnings += notes[bool(state.cables or any(state.slack)) :]
        if state.cables:
            cable_notes(outcome.above, state, self._display)
            outcome.above.note(state.notes[0].message)
        if not (state.force_scale or state.noise("uy")):
            outcome.verdict, outcome.status = "unfinished", outcome.status.replace("Solved", "Needs a load · stable")
        elif outcome.check and not outcome.wishes.hurried and state.frame.members.released.any():
            # A copy, since an earlier outcome for another case may still be on show.
            outcome.check = copy(outcome.check)
            outcome.check.zero_force = state.frame.members_named(zero_force_bars(state))
        return state

    def _hang(self, outcome: Outcome, frame: Frame) -> None:
        """From here on, draw the cables as they hang."""
        if frame.members.hanging:
            outcome.layout = self._layout = self._once(("layout", frame), lambda: Layout(frame))
            outcome.own_model = model_drawing(
                self._layout, self._display, outcome.wishes.loads_shown, outcome.wishes.zoom
            )

    def _about(self, outcome: Outcome) -> Analysis:
        """For influence lines and vehicles: linear, about the case on show."""
        case = None if outcome.wishes.case in self.model.envelopes else outcome.wishes.case
        analysis = self._once(("about", case), lambda: self._analysis.about(case))
        self._hang(outcome, analysis.frame)
        for remark in analysis.remarks:
            outcome.above.note(remark.message)
        return analysis

    def linear(self, outcome: Outcome) -> None:
        wishes = outcome.wishes
        if wishes.case is not None and wishes.case in self.model.envelopes and not wishes.arch:
            self._envelope(outcome, wishes.case)
            return
        state = self._state(outcome)
        if wishes.arch:
            arch = self._once(("arch", wishes.case), lambda: ArchStudy(self._analysis, wishes.case, self._display))
            outcome.state = state = arch.fill(outcome)
        if outcome.verdict == "solved":
            self._overlays(outcome, state, wishes.overlays)
            if first := outcome.first_order:
                ratios = amplification(first, state)
                said = (f"greatest {name} × {ratio:.3f}" for name, ratio in ratios.items() if ratio)
                dashed = ", with the first order dashed" * bool(wishes.overlays - {"N", "reactions", "stress"})
                outcome.above.note(f"Second order{dashed}: {', '.join(said) or 'no change'}")
            if not wishes.hurried:
                outcome.peaks = self._once(("peaks", state), lambda: peaks_of(state, self._display.signs))

    def _overlays(self, outcome: Outcome, state: State, overlays: frozenset[str]) -> None:
        layout, display, scale = self._layout, self._display, outcome.wishes.scale
        for quantity in sorted(overlays.intersection(state.frame.kind.member_forces)):
            draw_diagram(outcome.below, layout, state, display, quantity, scale, outcome.first_order)
        if "stress" in overlays:
            draw_utilisation(outcome.below, layout, state, display)
        if "deflection" in overlays:
            draw_deflection(outcome.above, layout, state, display, scale, outcome.first_order)
        if "reactions" in overlays:
            draw_reactions(outcome.above, layout, state, display)

    def _envelope(self, outcome: Outcome, name: str) -> None:
        spec, wishes = self.model.envelopes[name], outcome.wishes
        analysis = self._analysis_for(wishes)
        envelope = self._once(("envelope", name, analysis), lambda: Envelope(analysis, spec.cases, spec.pattern))
        outcome.envelope = envelope
        self._hang(outcome, envelope.frame)
        outcome.warnings += envelope.notes
        for quantity in sorted(wishes.overlays.intersection(envelope.frame.kind.diagrams)):
            draw_envelope(outcome.below, self._layout, envelope, self._display, quantity, wishes.scale)
        if "reactions" in wishes.overlays:
            draw_reaction_ranges(outcome.above, self._layout, envelope, self._display)
        patterned = f", with {spec.pattern} placed span by span" if spec.pattern else ""
        outcome.above.note(
            f"{'Over' if analysis is self._analysis else 'Second order, over'} {listing(envelope.cases)}{patterned}"
        )

    def influence(self, outcome: Outcome) -> None:
        wishes = outcome.wishes
        if wishes.effect is not None:
            outcome.influence = InfluenceLine(self._about(outcome), wishes.effect, wishes.path)
            draw_influence(
                outcome.above, self._layout, outcome.influence, self._display, wishes.scale, released=wishes.released
            )

    def moving(self, outcome: Outcome) -> None:
        wishes = outcome.wishes
        key = wishes.live, wishes.path, wishes.loads_shown
        analysis = self._about(outcome)
        self._once(("moving", key, analysis), lambda: MovingStudy(analysis, *key)).fill(outcome, self._layout)

    def plastic(self, outcome: Outcome) -> None:
        # Imported late: SciPy's optimiser and integrator are slow to load.
        from solvers.plastic.collapse import Collapse
        from structgui.drawing.collapse_study import CollapseStudy

        wishes = outcome.wishes
        self._state(outcome)
        outcome.state, outcome.warnings = None, list(outcome.check.notes if outcome.check else ())
        held = case_factors(self.model, wishes.constant) if wishes.constant else {}
        varying = [name for name in self.model.cases if name not in held] if wishes.shakedown else []

        def analyse() -> Collapse:
            options: dict[str, Any] = {"interaction": wishes.interaction, "target": wishes.target, "shakedown": varying}
            return Collapse(self._analysis, wishes.case, wishes.constant, **options).finish()

        collapse = self._once(("plastic", wishes.collapse_key), analyse)
        CollapseStudy(self._analysis, self._layout, self._display, collapse).fill(outcome)

    def buckling(self, outcome: Outcome) -> None:
        wishes = outcome.wishes
        self._state(outcome)
        found = self._once(
            ("buckling", wishes.case, wishes.modes), lambda: Buckling(self._analysis, wishes.case, wishes.modes)
        )
        outcome.state, outcome.buckling = None, found
        outcome.warnings += found.notes[len(found.state.notes) :]
        draw_buckling(outcome.above, self._layout, found, wishes.number, wishes.scale)

    def vibration(self, outcome: Outcome) -> None:
        wishes, case = outcome.wishes, outcome.wishes.loads_shown
        if case is not None and case in self.model.envelopes:
            raise InputError(f"{case} is an envelope. Choose one case or combination to take as mass.", [case])
        found = self._once(("vibration", case, wishes.modes), lambda: Vibration(self._analysis, case, wishes.modes))
        outcome.vibration = found
        outcome.warnings += found.notes
        draw_vibration(outcome.above, self._layout, found, wishes.number, wishes.scale)

    def self_stress(self, outcome: Outcome) -> None:
        states = self._once("self-stress", lambda: self_stresses(self._analysis.frame))
        if not states:
            outcome.above.note("The structure is determinate, so it has no state of self-stress")
            return
        number = outcome.wishes.number % len(states)
        outcome.state = state = states[number]
        outcome.below.note(f"Self-stress {number + 1} of {len(states)}: forces that balance with no load, at any scale")
        forces = sorted(state.frame.kind.member_forces, key=lambda name: not is_moment(name))
        acting = [name for name in forces if not state.diagram(name).vanishes(state.noise(name)).all()]
        chosen = [name for name in acting if name in outcome.wishes.overlays] or acting[:1]
        self._overlays(outcome, state, frozenset([*chosen, "reactions"]))

    def free_bodies(self, outcome: Outcome) -> None:
        state, wishes = self._state(outcome), outcome.wishes
        members, nodes = names_of(wishes.cut, "member"), names_of(wishes.cut, "node") | names_of(wishes.cut, "support")
        if members or nodes:
            outcome.free_body = FreeBody(state, members, nodes)
            draw_cut_out(outcome.above, self._layout, outcome.free_body, self._display, wishes.case)
        else:
            draw_exploded(outcome.above, self._layout, state, self._display, wishes.case)
        outcome.replaces_model = True


_MODES: dict[Mode, Callable[[Study, Outcome], None]] = {
    "linear": Study.linear,
    "influence": Study.influence,
    "moving": Study.moving,
    "plastic": Study.plastic,
    "self-stress": Study.self_stress,
    "free-bodies": Study.free_bodies,
    "buckling": Study.buckling,
    "vibration": Study.vibration,
}
