"""Paints a drawing with a QPainter. The canvas and every exported picture use this one code."""

from functools import lru_cache

import numpy as np
from pyqtgraph import functions
from pyqtgraph.Qt import internals
from PySide6.QtCore import QLineF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from solvers.arrays import Floats
from structgui.drawing.camera import Camera
from structgui.drawing.palette import Palette
from structgui.drawing.primitives import Drawing, Fills, Lines, Style, marks
from structgui.drawing.snapping import Grid

# On screen, a crowded layer gives up wide pens, then smoothing, then its fills: at that density they
# cannot be told apart, and they cost most of the time.
_MOST_WIDE_SEGMENTS = 1200
_MOST_SMOOTH_SEGMENTS = 5000
_MOST_FILLS = 1500
_MOST_SMOOTH_IN_A_HURRY = 1200
_MOST_FILLS_IN_A_HURRY = 60


@lru_cache(maxsize=256)
def colour(name: str, opacity: float = 1.0) -> QColor:
    result = QColor(name)
    result.setAlphaF(min(opacity, 1.0))
    return result


class Painter:
    """With `quick`, crowded layers are painted more simply; and more simply still if `hurried`."""

    def __init__(
        self, painter: QPainter, camera: Camera, palette: Palette, *, quick: bool = False, hurried: bool = False
    ) -> None:
        self._painter, self._camera, self._palette, self._quick = painter, camera, palette, quick
        self._most_fills = _MOST_FILLS_IN_A_HURRY if hurried else _MOST_FILLS if quick else np.inf
        self._most_smooth = _MOST_SMOOTH_IN_A_HURRY if hurried else _MOST_SMOOTH_SEGMENTS if quick else np.inf
        self._hurried = hurried
        self._lines = internals.PrimitiveArray(QLineF, 4)

    def grid(self, grid: Grid) -> None:
        camera = self._camera
        self._painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
        (left, top), (right, bottom) = camera.point((0, 0)), camera.point((camera.width, camera.height))
        for ink, step in (("grid", grid.step), ("major grid", grid.step * grid.major))[self._hurried :]:
            xs = (np.arange(np.ceil(left / step), right / step)[:1000] * step - left) * camera.scale
            ys = (top - np.arange(np.ceil(bottom / step), top / step)[:1000] * step) * camera.scale
            upright = np.column_stack([xs, 0 * xs, xs, 0 * xs + camera.height])
            level = np.column_stack([0 * ys, ys, 0 * ys + camera.width, ys])
            self._painter.setPen(QPen(colour(self._palette[ink]), 0))
            self._segments(np.vstack([upright, level]))

    def shapes(self, drawing: Drawing, *, phase: float | None = 1.0, moving_only: bool = False) -> None:
        """Swaying layers are painted at `phase` of their swing, or with None left out."""
        for layer in drawing.layers:
            swaying = isinstance(layer, Lines) and layer.sway is not None
            hidden = drawing.span * self._camera.scale < layer.style.detail
            if hidden or (swaying and phase is None) or (moving_only and not swaying):
                continue
            if isinstance(layer, Fills):
                self._fills(layer, drawing.span)
                continue
            if layer.sway is not None:
                layer = Lines(layer.style, marks(layer.pairs[..., :2] + layer.sway * (phase or 0.0)))
            self._strokes(self._camera.segments(layer, drawing.span), layer.style, drawing.span)

    def _strokes(self, pairs: Floats, style: Style, span: float) -> None:
        width = max(style.width * min(1.0, 0.2 + self._camera.symbol_size(span)), 1.0)
        pen = QPen(colour(self._palette[style.ink], style.opacity), width)
        rounded = style.opacity == 1 and not style.dashed and len(pairs) < 300
        # On screen, the end of a thin line looks the same square, and is painted in half the time.
        cap = Qt.PenCapStyle.SquareCap if self._quick and width < 2 else Qt.PenCapStyle.RoundCap
        pen.setCapStyle(cap if rounded else Qt.PenCapStyle.FlatCap)
        if style.dashed:
            pen.setDashPattern([4, 2.5])
        if self._quick and (len(pairs) > _MOST_WIDE_SEGMENTS or width < 1.15 or (self._hurried and width < 2.7)):
            pen.setWidth(0 if self._painter.device().devicePixelRatio() == 1 else 1)
        smooth = len(pairs) <= self._most_smooth
        self._painter.setRenderHint(QPainter.RenderHint.Antialiasing, smooth)
        self._painter.setPen(pen)
        if (style.dashed or (style.opacity < 1 and width > 3)) and 6 <= len(pairs) <= _MOST_WIDE_SEGMENTS:
            pairs = self._curves(pairs)
        self._segments(pairs.reshape(-1, 4))

    def _curves(self, pairs: Floats) -> Floats:
        """Paint each long run of segments as one stroke, so that its dashes run on. Returns the other segments."""
        breaks = ((pairs[1:, 0] != pairs[:-1, 1]).any(axis=1).nonzero()[0] + 1).tolist()
        left = np.ones(len(pairs), dtype=bool)
        for start, end in zip([0, *breaks], [*breaks, len(pairs)], strict=True):
            if end - start >= 6:
                points = functions.create_qpolygonf(end - start + 1)
                corners = functions.ndarray_from_qpolygonf(points)
                corners[0], corners[1:], left[start:end] = pairs[start, 0], pairs[start:end, 1], False
                self._painter.drawPolyline(points)
        return pairs[left]

    def _segments(self, rows: Floats) -> None:
        if len(rows):
            self._lines.resize(len(rows))
            self._lines.ndarray()[:] = rows
            self._painter.drawLines(*self._lines.drawargs())

    def _fills(self, layer: Fills, span: float) -> None:
        counts, places = layer.counts, layer.corners
        if len(counts) > 20:
            counts = counts[seen := self._camera.sees(layer.extents)]
            if not 0 < len(counts) <= self._most_fills:
                return
            places = places[seen.repeat(layer.counts)]
        corners = functions.create_qpolygonf(len(places))
        functions.ndarray_from_qpolygonf(corners)[:] = self._camera.pixels(places, span)
        # The edge of a wash lies under its outline, so only solid shapes need smoothing.
        smooth = layer.style.opacity > 0.3 or not self._quick or len(counts) < 40
        self._painter.setRenderHint(QPainter.RenderHint.Antialiasing, smooth)
        self._painter.setPen(Qt.PenStyle.NoPen)
        self._painter.setBrush(colour(self._palette[layer.style.ink], layer.style.opacity))
        for end, count in zip(counts.cumsum().tolist(), counts.tolist(), strict=True):
            self._painter.drawPolygon(corners.mid(end - count, count))
