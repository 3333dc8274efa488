"""Support symbols, and the arrows of their reactions."""

from collections.abc import Callable, Iterator

import numpy as np

from solvers.arrays import Floats, Ints
from solvers.linear.state import State
from structgui.drawing import glyphs
from structgui.drawing.arrows import couple_arrows, outward_arrows
from structgui.drawing.layout import Layout
from structgui.drawing.primitives import Drawing, Style, left_of, marks, stamp
from structgui.drawing.space.layout import SpaceLayout
from structgui.drawing.space.supports import space_reaction_arrows, support_symbols
from structgui.project.display import QUANTITY_OF, Display
from structgui.project.items import Item

# By whether rotation is fixed, and how many of the two translations are.
_SYMBOLS = {
    (False, 2): glyphs.PIN,
    (False, 1): glyphs.ROLLER,
    (True, 2): glyphs.FIXED,
    (True, 1): glyphs.GUIDED,
    (True, 0): glyphs.CLAMP,
}
_REACTION = Style("reaction", 2.0, detail=12)


def draw_supports(drawing: Drawing, layout: Layout) -> None:
    frame = layout.frame
    for glyph, nodes, directions in support_symbols(layout) if isinstance(layout, SpaceLayout) else _symbols(layout):
        if nodes.size:
            pairs = stamp(glyph, marks(frame.xy[nodes]), directions)
            drawing.lines(Style("support", 1.4), pairs)
            drawing.handle([Item("support", name) for name in frame.nodes_named(nodes)], pairs)


def _symbols(layout: Layout) -> Iterator[tuple[Floats, Ints, Floats]]:
    frame = layout.frame
    translations = frame.fixed[:, :2].sum(axis=1)
    for (clamped, count), glyph in _SYMBOLS.items():
        if (nodes := ((frame.fixed[:, 2] == clamped) & (translations == count)).nonzero()[0]).size:
            yield glyph, nodes, layout.ground[nodes]
    if not frame.springs.any():
        return
    for column, axes in enumerate((frame.axes, left_of(frame.axes))):
        nodes = np.flatnonzero(frame.springs[:, column])
        forwards = layout.crowding(nodes, axes[nodes]) < layout.crowding(nodes, -axes[nodes]) - 0.3
        yield glyphs.SPRING, nodes, np.where(forwards[:, None], axes[nodes], -axes[nodes])
    nodes = np.flatnonzero(frame.springs[:, 2])
    yield glyphs.TURNING_SPRING, nodes, layout.free_side(nodes)


def draw_reactions(drawing: Drawing, layout: Layout, state: State, display: Display) -> None:
    """Each arrow points the way that the reaction acts, and is labelled with its size."""
    forces = state.frame.kind.forces
    shown = np.abs(state.reactions) > [state.noise(force) for force in forces]
    reaction_arrows(
        drawing,
        layout,
        np.where(shown, state.reactions, 0.0),
        lambda node, column: display.text(abs(state.reactions[node, column]), QUANTITY_OF[forces[column]]),
    )


def reaction_arrows(drawing: Drawing, layout: Layout, values: Floats, text: Callable[[int, int], str]) -> None:
    """An arrow beyond the support symbol for each value, shape (nodes, 3), that is not zero."""
    if isinstance(layout, SpaceLayout):
        space_reaction_arrows(drawing, layout, _REACTION, values, text)
        return
    frame = layout.frame
    for column, axis in enumerate(np.eye(2)):
        nodes = np.flatnonzero(values[:, column])
        ways = np.tile(axis, (len(nodes), 1))
        grounded = layout.ground[nodes] @ axis
        outside = (frame.xy[nodes] - frame.xy.mean(axis=0)) @ axis / frame.size
        liking = 3 * grounded + layout.crowding(nodes, -ways) - layout.crowding(nodes, ways)
        side = np.where((liking + (0.1 * outside - 0.01 if column == 0 else -0.2) > 0)[:, None], ways, -ways)
        sprung = frame.springs[nodes, :2].any(axis=1)
        gap = np.where(sprung, 42.0, np.where(np.abs(grounded) > 0.5, 30.0, 22.0))
        # An arrow that would lie along a member drops beside it, towards the ground.
        aside = 13 * layout.ground[nodes] * (layout.crowding(nodes, side) > 0.9)[:, None]
        near = marks(frame.xy[nodes], gap[:, None] * side + aside)
        shafts = outward_arrows(drawing, _REACTION, near, side, values[nodes, column] * side[:, column], 36)
        drawing.label(
            "reaction", shafts[:, 0], side, [text(n, column) for n in nodes.tolist()], 2.5, bold=True, detail=30
        )
    nodes = np.flatnonzero(values[:, 2])
    ground = layout.ground[nodes]
    couple_arrows(drawing, _REACTION, marks(frame.xy[nodes]), ground, values[nodes, 2], 24)
    corner = (ground + left_of(ground) * np.where(left_of(ground) @ [1.0, 1.1] > 0, 1, -1)[:, None]) / np.sqrt(2)
    texts = [text(node, 2) for node in nodes.tolist()]
    drawing.label("reaction", marks(frame.xy[nodes], 25 * corner), corner, texts, 2.5, bold=True, detail=30)
