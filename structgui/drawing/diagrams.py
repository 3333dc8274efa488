"""Diagrams of the member forces, on one scale for the whole structure."""

from dataclasses import dataclass

import numpy as np

from solvers.arrays import Floats, Ints, expand, largest, run_starts
from solvers.functions.piecewise import Piecewise, Stations
from solvers.linear.check import zero_force_bars
from solvers.linear.state import State
from structgui.drawing import glyphs
from structgui.drawing.conventions import convention, side_of
from structgui.drawing.curves import level_ends, notable, painting_places, without_repeats
from structgui.drawing.layout import Layout
from structgui.drawing.primitives import Drawing, Lazy, Style, between, chain, left_of, marks, stamp
from structgui.drawing.space.layout import SpaceLayout
from structgui.drawing.structure import label_spots, member_lines
from structgui.project.display import Display
from structgui.project.edits.outline import trace

TITLES = {
    "N": "Axial force N",
    "V": "Shear V",
    "M": "Bending moment M",
    "deflection": "Deflection",
    "T": "Torsion T",
    "V_minor": "Minor shear",
    "M_minor": "Minor bending moment",
    "deflection_minor": "Minor deflection",
}


@dataclass(frozen=True, eq=False)
class Plotter:
    """Sets values off square to the members."""

    drawing: Drawing
    layout: Layout
    display: Display
    quantity: str
    peak: float
    scale: float
    noise: float

    @property
    def reach(self) -> float:
        """Model length per unit of value, signed."""
        return side_of(self.quantity, self.display.signs) * self.scale * self.layout.ordinate / self.peak

    def normal_at(self, member: Ints, at: Floats) -> Floats:
        return self.layout.normal_at(member, at, self.quantity.endswith("_minor"))

    def tips(self, member: Ints, at: Floats, value: Floats) -> Floats:
        return marks(self.layout.frame.position(member, at) + self._offsets(member, at, value))

    def _offsets(self, member: Ints, at: Floats, value: Floats) -> Floats:
        return self.normal_at(member, at) * (self.reach * value)[:, None]

    def area(self, ink: str, member: Ints, at: Floats, value: Floats, runs: Ints | None = None) -> None:
        """Fill between the members and a curve. Each run, by default each member, is closed at its two ends."""
        if not member.size:
            return
        runs = member if runs is None else runs
        first = run_starts(runs)
        counts = np.concatenate([first[1:], [len(member)]]) - first + 2
        run, step = expand(counts)
        source = first[run] + np.minimum(np.maximum(step - 1, 0), counts[run] - 3)
        base = marks(self.layout.frame.position(member, at))
        tips = marks(base[:, :2] + self._offsets(member, at, value))
        inner = (step > 0) & (step < counts[run] - 1)
        corners = np.concatenate([base, tips]).take(source + len(base) * inner, axis=0)
        polygons = between(base, tips, runs) if self.layout.frame.members.curved[member].any() else (corners, counts)
        self.drawing.fills(Style(ink, opacity=0.17), *polygons)
        self.drawing.lines(Style(ink, 1.6), chain(corners, run))

    def values(
        self, ink: str, stations: Stations, suffixes: list[str] | None = None, said: Stations | None = None
    ) -> None:
        """Write the values at their tips. The greatest and least come first, and in bold. Those `said` are left out."""
        tips = self.tips(stations.line, stations.at, stations.value)
        points, values = tips, stations.value
        if said and said.at.size:
            points = np.concatenate([self.tips(said.line, said.at, said.value), tips])
            values = np.append(said.value, values)
        rows = without_repeats(points[:, :2], values, self.layout.frame.size) - (len(points) - len(tips))
        rows = rows[rows >= 0]
        if isinstance(self.layout, SpaceLayout):
            # Such a label would seem to belong to whatever member is in front.
            rows = rows[~self.layout.end_on[stations.line[rows]] & (np.abs(stations.value[rows]) > 1e-3 * self.peak)]
        if not rows.size:
            return
        member, value = stations.line[rows], stations.value[rows]
        members = self.layout.frame.members
        share = stations.at[rows] / members.length[member]
        node = members.ends[member, (share > 0.5).astype(np.intp)]
        # At a corner or a junction a label leans in along its own member, to show whose it is.
        leaning = np.where(np.abs(share - 0.5) > 0.499, np.sign(0.5 - share), 0.0)
        leaning *= (
            (self.layout.frame.degree[node] > 2) | (np.hypot(*self.layout.pull[node].T) > 0.5) | (self.quantity != "M")
        )
        normal, tangent = (way(stations.line, stations.at)[rows] for way in (self.normal_at, members.tangent))
        away = normal * np.sign(self.reach * value)[:, None] + 0.7 * leaning[:, None] * tangent

        def text(row: int) -> str:
            return self.display.result_number(stations.value[row], self.quantity) + (suffixes[row] if suffixes else "")

        extreme = (value >= max(value.max(), 0) - self.noise) | (value <= min(value.min(), 0) + self.noise)
        priority = 1 + np.abs(value) / self.peak + 2 * extreme
        for which, bold in ((extreme, True), (~extreme, False)):
            self.drawing.label(
                ink,
                tips[rows[which]],
                away[which],
                Lazy(text, rows[which]),
                priority[which],
                bold=bold,
                detail=0 if bold else 45,
            )


def legend_for(drawing: Drawing, quantity: str, display: Display, is_zero: bool, prefix: str = "") -> None:
    title = f"{prefix}{TITLES[quantity][0].lower() if prefix else TITLES[quantity][0]}{TITLES[quantity][1:]}"
    detail = "zero everywhere" if is_zero else convention(quantity, display.signs)
    drawing.note(f"{title} ({display.result_unit(quantity)}): {detail}", quantity)


def draw_diagram(
    drawing: Drawing,
    layout: Layout,
    state: State,
    display: Display,
    quantity: str,
    scale: float,
    beside: State | None = None,
) -> None:
    """`beside` is a state to compare with, drawn dashed."""
    function, noise = state.diagram(quantity), state.noise(quantity)
    peak = largest(function.critical.value)
    if peak <= noise:
        legend_for(drawing, quantity, display, True)
        return
    plotter = Plotter(drawing, layout, display, quantity, peak, scale, noise)
    if quantity == "N":
        _axial(plotter, state)
        return
    legend_for(drawing, quantity, display, False)
    pixels = drawing.span * drawing.zoom
    samples = function.stations(*painting_places(function, noise=noise, pixels=pixels, on=layout.frame.members))
    samples = samples.take(~function.vanishes(noise)[samples.line])
    plotter.area(quantity, samples.line, samples.at, samples.value)
    if beside:
        other = beside.diagram(quantity)
        dashed = other.stations(*painting_places(other, noise=noise, pixels=pixels, on=layout.frame.members))
        dashed = dashed.take(~other.vanishes(noise)[dashed.line])
        drawing.lines(
            Style("text", 1.1, dashed=True), chain(plotter.tips(dashed.line, dashed.at, dashed.value), dashed.line)
        )
    critical = function.critical
    ends = np.array([critical.value.argmax(), critical.value.argmin()])
    extremes = critical.take(ends[np.abs(critical.value[ends]) > noise])
    if drawing.wants(45):
        plotter.values(quantity, notable(function, noise), said=level_ends(function, noise))
    else:
        plotter.values(quantity, extremes)
    key = _underside_marks(drawing, layout) if quantity == "M" else []
    if quantity == "M" and drawing.wants(90):
        zeros = function.zeros(noise)
        points = marks(layout.frame.position(zeros.line, zeros.at))
        drawing.fills(Style("M", detail=90), stamp(glyphs.disc(6.5, corners=4), points))
        key += ["◆ contraflexure"] * bool(points.size)
    if isinstance(layout, SpaceLayout) and layout.folds(quantity.endswith("_minor"))[samples.line].any():
        key.append("Diagrams seen edge on are folded flat")
    if key:
        drawing.note(";  ".join(key))


def _underside_marks(drawing: Drawing, layout: Layout) -> list[str]:
    """On a column, or a member drawn backwards, sagging is not obvious: a dashed line marks its underside."""
    members = layout.frame.members
    upright = members.direction[:, 0] < 0.5
    if isinstance(layout, SpaceLayout):
        upright = layout.solid.chord_axes[:, 1, 2] < 0.5
    unclear = np.flatnonzero(upright & ~layout.bars)
    if unclear.size:
        run, at, points = trace(layout.frame, unclear, 0.4 * members.length[unclear], 0.6 * members.length[unclear])
        beside = marks(points, -5 * layout.normal_at(unclear[run], at))
        drawing.lines(Style("member", 1.0, dashed=True, detail=90), chain(beside, run))
        return ["Sagging puts a member's dashed side in tension"]
    return []


def _axial(plotter: Plotter, state: State) -> None:
    """A cable, or a bar with one force all along, is coloured; any other member gets a diagram. Both by sign."""
    drawing, layout, noise = plotter.drawing, plotter.layout, plotter.noise
    function, members = state.forces.N, layout.frame.members
    highest, lowest = function.extreme(1).value, function.extreme(-1).value
    even = layout.bars & (highest - lowest <= noise)
    bars = even | members.cable
    split = function.split_at_zeros()
    samples = split.stations(*painting_places(split, noise=noise, on=members))
    stations = notable(function, noise)
    unit, spots = plotter.display.result_unit("N"), label_spots(layout)
    for ink, sign, word in (("tension", 1.0, "+"), ("compression", -1.0, "−")):
        part = samples.take((sign * split.means()[samples.piece] > noise) & ~bars[samples.line])
        runs = np.cumsum((np.diff(part.piece, prepend=-2) > 1) | (np.diff(part.line, prepend=-1) > 0), dtype=np.intp)
        plotter.area(ink, part.line, part.at, part.value, runs)
        plotter.values(ink, stations.take((sign * stations.value > 0) & ~bars[stations.line]))
        chosen = bars & (sign * highest > noise)
        share = np.abs(highest) / plotter.peak
        widths = np.where(members.cable, 1.5, 2.5) * (np.ceil(4 * share - 1e-9) + 1)
        for width in np.unique(widths[chosen]).tolist():
            drawing.lines(Style(ink, width, 0.45), member_lines(layout, chosen & (widths == width)))
        chosen &= even
        texts = [f"{word}{plotter.display.result_number(abs(v), 'N')}" for v in highest[chosen].tolist()]
        up = layout.normal[chosen] * np.where(layout.normal[chosen] @ [0.1, 1.0] > 0, 1, -1)[:, None]
        drawing.label(ink, marks(spots[chosen], 3 * up), up, texts, 2 + share[chosen], bold=True)
        if (sign * highest > noise).any() or (sign * lowest > noise).any():
            drawing.note(f"Axial force N ({unit}): {ink} ({word})", ink)
    _cable_tensions(plotter, function, stations.take((members.cable & ~even)[stations.line]))
    idle = zero_force_bars(state)
    idle[[members.index[name] for name in state.slack.bars]] = False
    if idle.any():
        middles = marks(spots[idle])
        drawing.lines(Style("muted", 1.4, detail=30), stamp(glyphs.ring(7), middles))
        drawing.label(
            "muted",
            marks(middles[:, :2], 6 * layout.normal[idle]),
            layout.normal[idle],
            ["0"] * len(middles),
            1.5,
            detail=45,
        )
        drawing.note("○ zero-force member", "muted")


def _cable_tensions(plotter: Plotter, tension: Piecewise, stations: Stations) -> None:
    """Written beside the cables themselves: at the ends, at the least, and on each side of a point load."""
    frame = plotter.layout.frame
    # The least tension is so flat that it may be found twice, a hair apart.
    places = np.column_stack([stations.line, (stations.at / frame.members.length[stations.line]).round(3)])
    stations = stations.take(without_repeats(places, stations.value, 1.0))
    member, at = stations.line, stations.at
    jumps = np.abs(tension.at(member, at, True) - tension.at(member, at)) > plotter.noise
    aside, length = 22 * jumps * np.sign(stations.t - 0.5), frame.members.length[member]
    # Other members meet at an end, so its label moves in, to show whose it is.
    at = np.select([at == 0, at == length], [0.15 * length, 0.85 * length], at)
    normal = plotter.layout.normal_at(member, at)
    # Loads lie over a level cable, and a mast under a steep one.
    steep = np.abs(frame.members.direction[member, 1]) > 0.5
    side = normal * np.where((normal @ [0.1, 1.0] > 0) != steep, -1, 1)[:, None]
    texts = Lazy(lambda value: f"+{plotter.display.result_number(value, 'N')}", stations.value)
    anchors = marks(frame.position(member, at), 7 * side + aside[:, None] * left_of(normal))
    plotter.drawing.label("tension", anchors, side, texts, 2 + stations.value / plotter.peak, bold=True)
