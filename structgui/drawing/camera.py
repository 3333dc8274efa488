"""From model coordinates to pixels, and back."""

from typing import NamedTuple

import numpy as np

from solvers.arrays import Bools, Floats, as_pairs
from solvers.model.values import XY
from structgui.drawing.primitives import Drawing, Extents, Lines

_FULL_SIZE_SPAN = 110.0
_SMALLEST_SYMBOLS = 0.3
_WORTH_CULLING = 3000
_SCALES = (1e-10, 1e10)


class Camera(NamedTuple):
    x: float
    y: float
    """The model point in the middle of the view."""
    scale: float
    """Pixels per unit of length."""
    width: float
    height: float

    def symbol_size(self, span: float) -> float:
        return min(max(span * self.scale / _FULL_SIZE_SPAN, _SMALLEST_SYMBOLS), 1.0)

    def pixels(self, marks: Floats, span: float) -> Floats:
        """Where marks fall on screen, with y down."""
        size = self.symbol_size(span)
        place, offset = np.ascontiguousarray(marks, dtype=float).reshape(-1, 4).view(complex).T
        pixels = (place - complex(self.x, self.y)) * self.scale + offset * size + complex(self.width, -self.height) / 2
        return as_pairs(pixels.conj()).reshape(*marks.shape[:-1], 2)

    def sees(self, extents: Extents) -> Bools:
        """Which parts of a layer may be in view."""
        half_x, half_y = ((side / 2 + extents.reach + 10) / self.scale for side in (self.width, self.height))
        across = (extents.right >= self.x - half_x) & (extents.left <= self.x + half_x)
        return across & (extents.top >= self.y - half_y) & (extents.bottom <= self.y + half_y)

    def segments(self, layer: Lines, span: float) -> Floats:
        """A layer's segments in pixels, without those off screen, and with very long ones cut down to the view."""
        pairs = layer.pairs
        if len(pairs) > _WORTH_CULLING and not (seen := self.sees(layer.extents)).all():
            pairs = pairs[seen]
        pairs = self.pixels(pairs, span)
        if not pairs.size or np.abs(pairs).max() < 5000:
            return pairs
        start, chord = pairs[:, 0], pairs[:, 1] - pairs[:, 0]
        edges = np.array([[-20.0, -20.0], [self.width + 20, self.height + 20]])
        shares = (edges[:, None] - start) / np.where(np.abs(chord) < 1e-9, 1e-9, chord)
        enter, leave = np.maximum(shares.min(axis=0).max(axis=1), 0.0), np.minimum(shares.max(axis=0).min(axis=1), 1.0)
        cut = start[:, None] + np.column_stack([enter, leave])[:, :, None] * chord[:, None]
        return np.asarray(cut[enter <= leave])

    def pixel(self, point: XY) -> XY:
        return (point[0] - self.x) * self.scale + self.width / 2, (self.y - point[1]) * self.scale + self.height / 2

    def point(self, pixel: XY) -> XY:
        return self.x + (pixel[0] - self.width / 2) / self.scale, self.y - (pixel[1] - self.height / 2) / self.scale

    def shows(self, point: XY, margin: float) -> bool:
        x, y = self.pixel(point)
        return margin <= x <= self.width - margin and margin <= y <= self.height - margin

    def panned(self, dx: float, dy: float) -> "Camera":
        """With the drawing dragged by some pixels."""
        return self._replace(x=self.x - dx / self.scale, y=self.y + dy / self.scale)

    def zoomed(self, factor: float, pixel: XY) -> "Camera":
        """With the point under `pixel` staying put."""
        zoomed = self._replace(scale=min(max(self.scale * factor, _SCALES[0]), _SCALES[1]))
        x, y = zoomed.pixel(self.point(pixel))
        return zoomed.panned(pixel[0] - x, pixel[1] - y)

    def fitted(self, drawing: Drawing, top: float = 0.0, margins: XY = (130.0, 70.0)) -> "Camera":
        """Showing the whole drawing, with `margins` in all for labels, and `top` pixels for a legend."""
        marks = drawing.vertices()
        if not marks.size:
            return self
        low, high = marks[:, :2].min(axis=0), marks[:, :2].max(axis=0)
        room = np.maximum([self.width - margins[0], self.height - margins[1] - top], 20.0)
        extent = np.maximum(high - low, 0.0 if (high > low).any() else drawing.span)
        camera = self._replace(x=float(low[0] + high[0]) / 2, y=float(low[1] + high[1]) / 2)
        symbols = np.zeros(2)
        for _ in range(3):
            scale = float((np.maximum(room - symbols, room / 3) / np.maximum(extent, 1e-100)).min())
            camera = camera._replace(scale=min(max(scale, _SCALES[0]), _SCALES[1]))
            pixels = camera.pixels(marks, drawing.span)
            first, last = pixels.min(axis=0), pixels.max(axis=0)
            symbols = last - first - (high - low) * camera.scale
        return camera.panned(
            float(self.width - first[0] - last[0]) / 2, float(self.height + top - first[1] - last[1]) / 2
        )
