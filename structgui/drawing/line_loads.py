"""Line loads, as bands of arrows whose height follows the intensity."""

from collections import defaultdict

import numpy as np

from solvers.arrays import Bools, Floats, Ints, expand, largest, run_starts, turn
from solvers.model.loads import LineLoad
from structgui.drawing import glyphs
from structgui.drawing.curves import without_repeats
from structgui.drawing.layout import Layout
from structgui.drawing.load_places import drawn_extent
from structgui.drawing.primitives import Drawing, Lazy, Style, between, left_of, marks, shifted, stamp
from structgui.drawing.space.arrows import draw_end_on
from structgui.drawing.space.layout import SpaceLayout
from structgui.drawing.space.seen import units
from structgui.drawing.viewpoint import END_ON
from structgui.project.display import Display
from structgui.project.edits.outline import trace
from structgui.project.items import Item
from structgui.project.numbers import format_number

_TALLEST, _SHORTEST, _GAP = 30.0, 14.0, 4.0


def draw_line_loads(
    drawing: Drawing, layout: Layout, loads: list[tuple[Item, LineLoad, float]], display: Display
) -> None:
    if not loads:
        return
    frame, members = layout.frame, layout.frame.members
    items = [item for item, _, _ in loads]
    rows = np.array([members.index[load.member] for _, load, _ in loads])
    at = np.column_stack([np.zeros(len(rows)), members.length[rows]])
    w = np.array([factor * value for _, load, factor in loads for value in load.intensities]).reshape(-1, 2)
    for row, (_, load, factor) in enumerate(loads):
        if load.start is not None or load.end is not None:
            at[row], w[row] = np.reshape(drawn_extent(frame, load), (2, 2)) * [[1.0], [factor]]
    axis = np.array(["xyze".index(load.direction[-1]) % 3 for _, load, _ in loads])
    local = np.array([len(load.direction) > 1 for _, load, _ in loads])
    torque = np.array([load.direction == "torque" for _, load, _ in loads])
    middle_way, beside, towards = _ways(layout, axis, local, rows, members.length[rows] / 2, layout.normal[rows])
    lengthwise = (np.abs((middle_way * beside).sum(axis=1)) < 0.2) & (local | ~members.curved[rows])
    if members.arcs and not frame.kind.is_plane:
        lengthwise = np.where(members.curved[rows], torque, lengthwise)
    lengthwise |= towards != 0
    against = np.where(w.sum(axis=1) > 0, -1.0, 1.0)[:, None]
    peak = np.abs(w).max(axis=1)
    tallest = _SHORTEST + (_TALLEST - _SHORTEST) * peak / (largest(peak) or 1.0)
    heights = w * (tallest / np.where(peak > 0, peak, 1.0))[:, None]
    lift = _stacked(rows, at, np.where(lengthwise[:, None], beside, against * middle_way), tallest)

    # From here on, a row for each point along the bands.
    run, distance, points = trace(frame, rows, at[:, 0], at[:, 1])
    even, projected = w[:, 0] == w[:, 1], np.array([load.projected for _, load, _ in loads]) & ~local
    if frame.kind.is_plane and (projected := projected & ~lengthwise).any():
        points = _levelled(points, run, against * middle_way * projected[:, None])
        kept = ~(projected & even)[run] | _ends_and_turns(points, run)
        run, distance, points = run[kept], distance[kept], points[kept]
    first = run_starts(run)
    last = np.append(first[1:], len(run)) - 1
    # Only a band that follows its member needs the normal at every point.
    normals = None if (local | lengthwise).any() else beside[run]
    way, normal, _ = _ways(layout, axis[run], local[run], rows[run], distance, normals)
    side = np.where(lengthwise[run, None], normal, against[run] * way)
    share = (distance - at[run, 0]) / np.maximum(at[:, 1] - at[:, 0], 1e-300)[run]
    height = heights[run, 0] * (1 - share) + heights[run, 1] * share

    base = marks(points, lift[run, None] * side)
    top = shifted(base, np.where(lengthwise[run, None], 11 * side, -height[:, None] * way))
    ends = np.column_stack([first, last])
    drawing.fills(Style("load", opacity=0.09, detail=10), *between(base, top, run))
    inner = np.flatnonzero(run[:-1] == run[1:])
    owner, pairs = run[inner], inner[:, None] + np.arange(2)
    closing = np.concatenate([base, top], axis=1).take(ends.ravel(), axis=0).reshape(-1, 2, 4)
    edges = np.concatenate([top.take(pairs, axis=0), closing])
    drawing.lines(Style("load", 1.2, detail=10), edges)
    owners = np.concatenate([owner, np.repeat(np.arange(len(rows)), 2), owner])
    drawing.handle(items, np.concatenate([edges, ((base + top) / 2).take(pairs, axis=0)]), owners)

    if not drawing.wants(60):
        return

    gone = np.append(0.0, np.cumsum(np.hypot(*np.diff(points, axis=0).T) + 1e-9 * layout.span))
    table = np.column_stack([base, top, way, side, height])

    def spaced(load: Ints, shares: Floats | float) -> list[Floats]:
        """Base, top, way, side and height at shares of the bands' lengths as they are drawn."""
        wanted = gone[first[load]] + shares * (gone[last] - gone[first])[load]
        before = np.minimum(np.maximum(gone.searchsorted(wanted) - 1, first[load]), last[load] - 1)
        t = ((wanted - gone[before]) / np.maximum(gone[before + 1] - gone[before], 1e-300))[:, None]
        found = table[before] * (1 - t) + table[before + 1] * t
        return [found[:, :4], found[:, 4:8], found[:, 8:10], found[:, 10:12], found[:, 12:]]

    per_span = np.where(members.curved[rows], 20, 12) if len(loads) <= 30 else 4
    per_span = np.where(towards, np.minimum(per_span, 7), per_span)
    counts = np.clip(np.rint(per_span * (at[:, 1] - at[:, 0]) / layout.solid.span), 1, 40).astype(np.intp) + 1
    owner, step = expand(counts)
    tips, tails, ways, _, signed = spaced(owner, step / (counts[owner] - 1))
    shown, end_on = np.abs(signed[:, 0]) > 6, towards[owner] != 0
    if (rings := shown & end_on).any():
        coming = (towards[owner] * signed[:, 0] > 0)[rings]
        draw_end_on(drawing, Style("load", 1.0, detail=60), (tips + tails)[rings] / 2, coming, 3.8)
    _arrows(drawing, tips, tails, ways * np.sign(signed), lengthwise[owner], shown & ~end_on, torque[owner])

    def text(place: tuple[int, int]) -> str:
        if torque[place[0]]:
            per_length = abs(w[place]) * display.factor("moment") / display.factor("length")
            return f"{format_number(per_length)} {display.units['moment']}/{display.units['length']}"
        amount = display.text(abs(w[place]), "line load")
        return f"{amount}, projected" if projected[place[0]] and not frame.kind.is_plane else amount

    _, anchors, _, sides, _ = spaced(np.arange(len(rows)), 0.32)
    places = [(even, anchors, sides, 0, "w")]
    if not even.all():
        written, at_ends = np.zeros((len(w), 2), dtype=bool), np.where(even[:, None], 0.0, w)
        written.ravel()[without_repeats(points[ends.ravel()], at_ends.ravel(), frame.size)] = True
        written &= at_ends != 0
        places += [
            (written[:, 0], top[first], side[first], 0, "w"),
            (written[:, 1], top[last], side[last], 1, "w at far end"),
        ]
    for which, anchors, sides, end, label in places:
        texts = Lazy(text, [(row, end) for row in np.flatnonzero(which).tolist()])
        edits = [(items[row], label) for row in np.flatnonzero(which)]
        drawing.label("load", anchors[which], sides[which], texts, 2.0, detail=60, edits=edits)


def _levelled(points: Floats, run: Ints, side: Floats) -> Floats:
    """A projected load lies on a line square to it, as the books draw snow. `side` is zero for any other."""
    level = (points * side[run]).sum(axis=1)
    return np.asarray(points + (np.maximum.reduceat(level, run_starts(run))[run] - level)[:, None] * side[run])


def _ends_and_turns(points: Floats, run: Ints) -> Bools:
    """Of points along straight lines, those that are enough to draw them."""
    needed, steps = np.ones(len(run), dtype=bool), points[1:] - points[:-1]
    needed[1:-1] = (run[:-2] != run[2:]) | ((steps[:-1] * steps[1:]).sum(axis=1) <= 0)
    return needed


def _ways(
    layout: Layout, axis: Ints, local: Bools, member: Ints, at: Floats, normal: Floats | None = None
) -> tuple[Floats, Floats, Floats]:
    """On the drawing: the way of a positive load, and the member's left. Then ±1 if it points at the viewer or away."""
    if isinstance(layout, SpaceLayout):
        vectors = np.where(local[:, None], layout.solid.axes_at(member, at)[np.arange(len(at)), axis], np.eye(3)[axis])
        seen = layout.seen(vectors)
        towards = np.sign(layout.viewpoint.nearness(vectors)) * (np.linalg.norm(seen, axis=1) < END_ON)
        return units(seen), left_of(layout.frame.members.tangent(member, at)), towards
    way, normal = np.eye(2)[axis], layout.normal_at(member, at) if normal is None else normal
    return np.where(local[:, None], turn(way, -left_of(normal)), way) if local.any() else way, normal, 0 * at


def _arrows(
    drawing: Drawing, tips: Floats, tails: Floats, pointing: Floats, along: Bools, seen: Bools, twice: Bools
) -> None:
    """Across their bands, but for those that act `along` them."""
    if along.any():
        middles = (tips[along] + tails[along]) / 2
        tips[along], tails[along] = shifted(middles, 6 * pointing[along]), shifted(middles, -6 * pointing[along])
    arrows = [np.stack([tails, tips], axis=1)[seen], stamp(glyphs.BARBS, tips[seen], pointing[seen]).reshape(-1, 2, 4)]
    if (twice := twice & seen).any():
        arrows.append(stamp(glyphs.BARBS - (4, 0), tips[twice], pointing[twice]).reshape(-1, 2, 4))
    drawing.lines(Style("load", 1.1, detail=60), np.concatenate(arrows))


def _stacked(rows: np.ndarray, at: Floats, side: Floats, tallest: Floats) -> Floats:
    """How far from its member each band starts, so that it clears earlier ones that it overlaps."""
    lift = np.full(len(rows), _GAP)
    earlier: dict[int, list[int]] = defaultdict(list)
    for load in np.flatnonzero(np.bincount(rows)[rows] > 1).tolist():
        for other in earlier[rows[load]][-20:]:
            if min(at[load, 1], at[other, 1]) > max(at[load, 0], at[other, 0]) and side[load] @ side[other] > 0.1:
                lift[load] = max(lift[load], lift[other] + tallest[other] + 19)
        earlier[rows[load]].append(load)
    return lift
