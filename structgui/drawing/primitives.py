"""What a drawing is made of.

Every vertex is a *mark*: (x, y) in the model and then an offset (dx, dy) in pixels, with y up. So a
symbol stays on its node and keeps its size on screen, and a drawing does not depend on the camera.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple, TypeVar

import numpy as np

from solvers.arrays import Floats, Ints, expand, largest
from structgui.project.items import Item

T = TypeVar("T")
_TO_THE_LEFT = np.array([-1.0, 1.0])


class Style(NamedTuple):
    ink: str
    """A colour's name in the palette."""
    width: float = 1.3
    opacity: float = 1.0
    dashed: bool = False
    detail: float = 0.0
    """Hidden while a typical span is fewer pixels long than this."""


class Extents(NamedTuple):
    """The box round each of a layer's parts in the model, and the farthest that any reaches in pixels."""

    left: Floats
    bottom: Floats
    right: Floats
    top: Floats
    reach: float


@dataclass(frozen=True, eq=False)
class Lines:
    style: Style
    pairs: Floats
    """Shape (segments, 2, 4)."""
    sway: Floats | None = None
    """For an animation: how far each vertex moves at full swing, shape (segments, 2, 2)."""

    @cached_property
    def extents(self) -> Extents:
        (x1, y1), (x2, y2) = self.pairs[:, :, :2].transpose(1, 2, 0)
        sides = np.minimum(x1, x2), np.minimum(y1, y2), np.maximum(x1, x2), np.maximum(y1, y2)
        return Extents(*sides, largest(self.pairs[:, :, 2:]))


@dataclass(frozen=True, eq=False)
class Fills:
    style: Style
    corners: Floats
    counts: Ints
    """How many of the corners each polygon has."""

    @cached_property
    def first(self) -> Ints:
        return np.cumsum(self.counts) - self.counts

    @cached_property
    def extents(self) -> Extents:
        x, y = self.corners[:, 0].copy(), self.corners[:, 1].copy()
        left, bottom, right, top = (pick.reduceat(v, self.first) for pick in (np.minimum, np.maximum) for v in (x, y))
        return Extents(left, bottom, right, top, largest(self.corners[:, 2:]))


class Lazy(Sequence[T]):
    """A sequence whose elements are made when they are read: few of a large model's labels ever are."""

    def __init__(self, make: Callable[[Any], T], sources: Sequence[Any] | np.ndarray) -> None:
        self._make, self._sources = make, sources

    def __len__(self) -> int:
        return len(self._sources)

    def __getitem__(self, index: Any) -> Any:
        return self._make(self._sources[index])

    def __iter__(self) -> Iterator[T]:
        return map(self._make, self._sources)


class Labels(NamedTuple):
    ink: str
    anchors: Floats
    away: Floats
    """The way each label leans from its anchor; zero centres it there."""
    texts: Sequence[str]
    priority: Floats
    bold: bool = False
    detail: float = 0.0
    edits: Sequence[tuple[Item, str]] = ()
    """For each label, the item and the property that a double click on it edits."""


class Callout(NamedTuple):
    """A boxed reading with a leader to its point."""

    anchor: tuple[float, float]
    lines: tuple[str, ...]


@dataclass(frozen=True, eq=False)
class Handles:
    """Segments that pick, and highlight, the items they belong to."""

    items: Sequence[Item]
    owner: Ints
    pairs: Floats

    @cached_property
    def places(self) -> dict[Item, int]:
        return {item: place for place, item in enumerate(self.items)}


class LegendLine(NamedTuple):
    ink: str
    text: str


@dataclass(eq=False)
class Drawing:
    span: float = 1.0
    """A typical span in model units. Symbols shrink when it is small on screen."""
    layers: list[Lines | Fills] = field(default_factory=list)
    labels: list[Labels] = field(default_factory=list)
    callouts: list[Callout] = field(default_factory=list)
    handles: list[Handles] = field(default_factory=list)
    legend: list[LegendLine] = field(default_factory=list)
    zoom: float = np.inf
    """Pixels per unit of length, if the drawing is for one view only: what that hides need not be made."""
    crowding: float = 1.0
    """Where members lie behind one another, lesser labels wait for a view this much closer."""

    def wants(self, detail: float) -> bool:
        return self.span * self.zoom >= detail

    def __add__(self, above: "Drawing") -> "Drawing":
        return Drawing(
            above.span,
            self.layers + above.layers,
            self.labels + above.labels,
            self.callouts + above.callouts,
            self.handles + above.handles,
            self.legend + above.legend,
        )

    @property
    def animated(self) -> bool:
        return any(isinstance(layer, Lines) and layer.sway is not None for layer in self.layers)

    def vertices(self) -> Floats:
        parts = [layer.corners if isinstance(layer, Fills) else layer.pairs.reshape(-1, 4) for layer in self.layers]
        return np.concatenate([np.zeros((0, 4)), *parts])

    def lines(self, style: Style, pairs: Floats, sway: Floats | None = None) -> None:
        if pairs.size:
            self.layers.append(Lines(style, pairs.reshape(-1, 2, 4), sway))

    def fills(self, style: Style, corners: Floats, counts: Ints | None = None) -> None:
        """Polygons of shape (polygons, corners, 4), or ragged ones with their `counts`."""
        if corners.size:
            counts = np.full(len(corners), corners.shape[1]) if counts is None else counts
            self.layers.append(Fills(style, corners.reshape(-1, 4), counts))

    def label(
        self,
        ink: str,
        anchors: Floats,
        away: Floats | tuple[float, float],
        texts: Sequence[str],
        priority: Floats | float,
        *,
        bold: bool = False,
        detail: float = 0.0,
        edits: Sequence[tuple[Item, str]] = (),
    ) -> None:
        if count := len(texts):
            leaning, ranks = np.full((count, 2), away, dtype=float), np.full(count, priority, dtype=float)
            detail *= 1.0 if bold else self.crowding
            self.labels.append(Labels(ink, anchors, leaning, texts, ranks, bold, detail, edits))

    def handle(self, items: Sequence[Item], pairs: Floats, owner: Ints | None = None) -> None:
        """Without the `owner` of each segment, the same number for each item, in the items' order."""
        if items:
            pairs = pairs.reshape(-1, 2, 4)
            owner = np.repeat(np.arange(len(items)), len(pairs) // len(items)) if owner is None else owner
            self.handles.append(Handles(items, owner, pairs))

    def note(self, text: str, ink: str = "text") -> None:
        self.legend.append(LegendLine(ink, text))


def marks(points: Floats, offsets: Floats | tuple[float, float] = (0.0, 0.0)) -> Floats:
    shape = points.shape if isinstance(offsets, tuple) else np.broadcast(points, offsets).shape
    result = np.empty((*shape[:-1], 4))
    result[..., :2], result[..., 2:] = points, offsets
    return result


def shifted(anchors: Floats, offsets: Floats) -> Floats:
    """Marks moved by some pixels."""
    return marks(anchors[..., :2], anchors[..., 2:] + offsets)


def stamp(glyph: Floats, anchors: Floats, directions: Floats | tuple[float, float] = (1.0, 0.0)) -> Floats:
    """A glyph at each mark, with its x axis along that mark's direction: shape (marks, *glyph's, 4)."""
    spread = (slice(None), *[None] * (glyph.ndim - 1))
    pointing = np.reshape(directions, (-1, 2))[spread]
    stamped = np.empty((len(anchors), *glyph.shape[:-1], 4))
    stamped[...] = anchors[spread]
    stamped[..., 2:] += pointing[..., :1] * glyph + pointing[..., 1:] * left_of(glyph)
    return stamped


def chain(points: Floats, runs: Ints | None = None) -> Floats:
    """The segments between neighbouring points of the same run."""
    joined = slice(None) if runs is None else runs[:-1] == runs[1:]
    return np.stack([points[:-1][joined], points[1:][joined]], axis=1)


def between(base: Floats, top: Floats, runs: Ints) -> tuple[Floats, Ints]:
    """For each run, the polygon out along one row of marks and back along the other; with their counts."""
    counts = np.bincount(runs)
    counts = counts[counts > 0]
    if (counts == 2).all():
        return np.concatenate([base.reshape(-1, 2, 4), top.reshape(-1, 2, 4)[:, ::-1]], axis=1).reshape(
            -1, 4
        ), 2 * counts
    run, step = expand(2 * counts)
    first, back = (np.cumsum(counts) - counts)[run], step >= counts[run]
    source = first + np.where(back, len(base) + 2 * counts[run] - 1 - step, step)
    return np.concatenate([base, top])[source], 2 * counts


def left_of(directions: Floats) -> Floats:
    return np.asarray(directions[..., ::-1] * _TO_THE_LEFT)
