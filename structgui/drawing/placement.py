"""Places labels so that none overlaps another. The less important give way, and all keep off the lines."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from solvers.arrays import Floats, as_pairs, clamp, expand, sum_by
from structgui.drawing.camera import Camera
from structgui.drawing.primitives import Drawing, Lines
from structgui.project.items import Item

Box = tuple[float, float, float, float]
"""Left, top, right and bottom, in pixels."""
Measure = Callable[[str, bool], tuple[float, float]]
"""The width and height of some text, plain or bold."""

_CELL = 4
_MOST_CANDIDATES = 260
_MOST_SEGMENTS_AVOIDED = 5000
_FEW_SEGMENTS = 2000
_MOST_IN_A_HURRY = 30
_BUCKET = 64
# Ways to try, as a turn from the label's own direction and a gap in pixels, with the cost of each.
_TURNS = np.exp(1j * np.radians([0, 45, -45, 90, -90, 0, 135, -135, 180, 50, -50]))
_GAPS = np.array([3, 3, 3, 4, 4, 15, 4, 4, 4, 16, 16], dtype=float)
_COSTS = np.array([0, 1, 1.1, 2.5, 2.6, 3, 4.5, 4.6, 5, 4, 4.1])


class PlacedLabel(NamedTuple):
    box: Box
    text: str
    ink: str
    bold: bool
    centred: bool
    edits: tuple[Item, str] | None


def place_labels(
    drawing: Drawing, camera: Camera, measure: Measure, reserved: Sequence[Box] = (), *, hurried: bool = False
) -> list[PlacedLabel]:
    """In a hurry, only the most important are placed, and they may lie on lines."""
    groups = [group for group in drawing.labels if drawing.span * camera.scale >= group.detail]
    if not groups:
        return []
    anchors = camera.pixels(np.concatenate([group.anchors for group in groups]), drawing.span)
    shown = np.flatnonzero(
        (np.abs(anchors[:, 0] / camera.width - 0.5) <= 0.5) & (np.abs(anchors[:, 1] / camera.height - 0.5) <= 0.5)
    )
    priority = np.concatenate([group.priority for group in groups])[shown]
    shown = shown[np.argsort(-priority, kind="stable")[: _MOST_IN_A_HURRY if hurried else _MOST_CANDIDATES]]
    starts = np.cumsum([0, *(len(group.texts) for group in groups)])
    which = np.searchsorted(starts, shown, side="right") - 1
    labels = [(groups[g], r) for g, r in zip(which.tolist(), (shown - starts[which]).tolist(), strict=True)]
    if not labels:
        return []

    texts = [group.texts[r] for group, r in labels]
    half = np.array([measure(text, group.bold) for text, (group, _) in zip(texts, labels, strict=True)])[:, None] / 2
    away = np.array([group.away[r] for group, r in labels]) @ np.array([1, -1j])
    centred = away == 0
    ways = as_pairs((away / (np.abs(away) + centred))[:, None] * _TURNS)
    # The box slides round its anchor: a corner touches for a diagonal way, and a side for a square one.
    centres = anchors[shown, None] + ways * _GAPS[:, None] + clamp(1.5 * ways, -1, 1) * half
    boxes = np.concatenate([centres - half, centres + half], axis=2)
    outside = np.asarray(((boxes[..., :2] < 0) | (boxes[..., 2:] > (camera.width, camera.height))).any(axis=2))
    ink = 0.0 if hurried else _ink_under(boxes, drawing, camera)
    order = np.argsort(_COSTS + 1.2 * ink + 1e3 * outside, axis=1, kind="stable")

    taken = _Boxes()
    for box in reserved:
        taken.add(box)
    placed = []
    for index, (group, r) in enumerate(labels):
        for way in order[index, : 1 if centred[index] else 7].tolist():
            left, top, right, bottom = boxes[index, way].tolist()
            if not outside[index, way] and taken.is_free(box := (left, top, right, bottom)):
                taken.add(box)
                edits = group.edits[r] if group.edits else None
                placed.append(PlacedLabel(box, texts[index], group.ink, group.bold, bool(centred[index]), edits))
                break
    return placed


def _ink_under(boxes: Floats, drawing: Drawing, camera: Camera) -> Floats:
    """How many cells of a coarse grid under each box have a line through them."""
    layers = [
        layer
        for layer in drawing.layers
        if isinstance(layer, Lines) and layer.style.opacity > 0.4 and drawing.span * camera.scale >= layer.style.detail
    ]
    if not layers:
        return np.zeros(boxes.shape[:2])
    if sum(len(layer.pairs) for layer in layers) <= _FEW_SEGMENTS:
        layers = [Lines(layers[0].style, np.concatenate([layer.pairs for layer in layers]))]
    pairs = np.concatenate([camera.segments(layer, drawing.span) for layer in layers]) / _CELL
    if len(pairs) > _MOST_SEGMENTS_AVOIDED:
        return np.zeros(boxes.shape[:2])
    columns, rows = int(camera.width // _CELL) + 1, int(camera.height // _CELL) + 1
    start, end = pairs.reshape(-1, 4).view(complex).T
    chord = end - start
    steps = np.maximum(np.abs(chord.real), np.abs(chord.imag)).astype(np.intp) + 1
    segment, step = expand(steps + 1)
    points = start[segment] + (chord / steps)[segment] * step
    x, y = points.real, points.imag
    inside = (x >= 0) & (x < columns) & (y >= 0) & (y < rows)
    # Numbered row after row, so that the cells under one row of a box are a range of numbers.
    inked = np.zeros(rows * columns, dtype=bool)
    inked[(y.astype(np.intp) * columns + x.astype(np.intp))[inside]] = True
    cells = inked.nonzero()[0]
    corners = clamp(np.rint((boxes + np.array([1, 2, -1, -2])) / _CELL), 0, np.array([columns, rows] * 2))
    left, top, right, bottom = corners.astype(np.intp).reshape(-1, 4).T
    box, row = expand(np.maximum(bottom - top, 0))
    first = (top[box] + row) * columns
    counts = cells.searchsorted(first + right[box]) - cells.searchsorted(first + left[box])
    return sum_by(box, counts.astype(float), len(left)).reshape(boxes.shape[:2])


class _Boxes:
    """Boxes filed in horizontal strips."""

    def __init__(self) -> None:
        self._strips: dict[int, list[Box]] = {}

    def add(self, box: Box) -> None:
        for strip in range(int(box[1] // _BUCKET), int(box[3] // _BUCKET) + 1):
            self._strips.setdefault(strip, []).append(box)

    def is_free(self, box: Box) -> bool:
        left, top, right, bottom = box
        for strip in range(int(top // _BUCKET), int(bottom // _BUCKET) + 1):
            for other in self._strips.get(strip, ()):
                if left < other[2] and other[0] < right and top < other[3] and other[1] < bottom:
                    return False
        return True
