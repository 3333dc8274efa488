"""The figures of solved cables, for the legend."""

from solvers.linear.state import State
from structgui.drawing.primitives import Drawing
from structgui.project.display import Display

_MOST_IN_LEGEND = 3


def cable_notes(drawing: Drawing, state: State, display: Display) -> None:
    for name, facts in state.cables.items() if len(state.cables) <= _MOST_IN_LEGEND else ():
        lengths = [
            display.text(facts[key], "length", 1e-9 * facts["length"])
            for key in ("sag", "length", "unstretched_length")
        ]
        drawing.note(
            "Cable {}: H {}, sag {}, length {} ({} unstretched)".format(
                name, display.text(facts["H"], "force", state.noise("N")), *lengths
            )
        )
