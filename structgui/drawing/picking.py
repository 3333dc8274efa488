"""Finds the items under the pointer or in a box, and draws their highlight."""

import numpy as np

from solvers.arrays import Floats, run_starts
from solvers.model.values import XY
from structgui.drawing import glyphs
from structgui.drawing.camera import Camera
from structgui.drawing.primitives import Drawing, Handles, Style, stamp
from structgui.project.edits.geometry import project
from structgui.project.items import Item, Kind, Selection

# How near counts as a hit, in pixels, and how many pixels' head start each kind has over the others.
_REACH: dict[Kind, tuple[float, float]] = {"node": (9, 20), "load": (7, 0), "support": (8, 0), "member": (7, 1.5)}


def item_at(drawing: Drawing, camera: Camera, pixel: XY) -> Item | None:
    best, found = np.inf, None
    for handles in drawing.handles:
        reach, start = _REACH[handles.items[0].kind]
        pairs = camera.pixels(handles.pairs, drawing.span)
        near = np.flatnonzero(_boxes_touch(pairs, np.subtract(pixel, reach), np.add(pixel, reach)))
        if near.size:
            gaps = project(np.array(pixel), pairs[near])[1]
            if gaps.min() <= reach and gaps.min() - start < best:
                best, found = gaps.min() - start, handles.items[handles.owner[near[gaps.argmin()]]]
    return found


def items_in_box(drawing: Drawing, camera: Camera, first: XY, second: XY) -> Selection:
    """Dragged left to right, what lies wholly inside; right to left, what the box touches."""
    low, high = np.minimum(first, second), np.maximum(first, second)
    found: set[Item] = set()
    sticking_out: set[Item] = set()
    for handles in drawing.handles:
        pairs = camera.pixels(handles.pairs, drawing.span)
        found.update(_owners(handles, _boxes_touch(pairs, low, high) & _line_crosses(pairs, low, high)))
        if second[0] >= first[0]:
            sticking_out.update(_owners(handles, np.asarray(((pairs < low) | (pairs > high)).any(axis=(1, 2)))))
    return frozenset(found - sticking_out)


def highlight(drawing: Drawing, items: Selection, opacity: float, *, headings: bool = True) -> Drawing:
    """A halo round the items. With `headings`, a few members also show which way they run."""
    halo = Drawing(drawing.span)
    kinds = {item.kind for item in items}
    for handles in drawing.handles:
        if (kind := handles.items[0].kind) not in kinds:
            continue
        chosen = np.zeros(len(handles.items), dtype=bool)
        chosen[[handles.places[item] for item in items if item in handles.places]] = True
        pairs = handles.pairs[chosen[handles.owner]]
        if kind == "node":
            halo.fills(Style("accent", opacity=opacity * 1.3), stamp(glyphs.disc(8), pairs[:, 0]))
            continue
        halo.lines(Style("accent", 9 if kind == "member" else 5, opacity), pairs)
        if headings and kind == "member" and len(items) <= 50:
            # On a curve, the one segment that is four fifths of the way along.
            first = run_starts(handles.owner[chosen[handles.owner]])
            pairs = pairs[(first + 4 * np.append(first[1:], len(pairs))) // 5]
            chord = (pairs[:, 1] - pairs[:, 0])[:, :2]
            heading = chord / np.maximum(np.hypot(*chord.T), 1e-300)[:, None]
            halo.lines(
                Style("accent", 2, detail=60), stamp(glyphs.BARBS * 2.4, pairs[:, 0] * 0.2 + pairs[:, 1] * 0.8, heading)
            )
    return halo


def _owners(handles: Handles, segments: np.ndarray) -> list[Item]:
    return [handles.items[owner] for owner in np.unique(handles.owner[segments]).tolist()]


def _boxes_touch(pairs: Floats, low: Floats, high: Floats) -> np.ndarray:
    touching = (np.maximum(pairs[:, 0], pairs[:, 1]) >= low) & (np.minimum(pairs[:, 0], pairs[:, 1]) <= high)
    return np.asarray(touching[:, 0] & touching[:, 1])


def _line_crosses(pairs: Floats, low: Floats, high: Floats) -> np.ndarray:
    """Whether the endless line through each segment passes through the box."""
    chord, offset = pairs[:, 1] - pairs[:, 0], (low + high) / 2 - pairs[:, 0]
    off_line = np.abs(chord[:, 0] * offset[:, 1] - chord[:, 1] * offset[:, 0])
    return np.asarray(off_line <= np.abs(chord) @ ((high - low) / 2)[::-1])
