"""The structure itself: members, joints and releases."""

from functools import partial
from itertools import compress

import numpy as np

from solvers.arrays import Bools, Floats, Ints, largest
from solvers.members.profile import Profile
from solvers.members.table import AXIAL, MOMENT, SHEAR, TORSION
from solvers.model.kinds import SPACE
from solvers.model.parts import Section
from solvers.sections.shapes import shape_fault
from solvers.structure.frame import Frame
from structgui.drawing import glyphs
from structgui.drawing.layout import Layout
from structgui.drawing.primitives import Drawing, Lazy, Style, between, chain, marks, shifted, stamp
from structgui.drawing.space.layout import SpaceLayout
from structgui.project.edits.outline import outline_of, trace
from structgui.project.items import Item

CABLE = Style("member", 1.1)
_SYMBOL = Style("member", 1.4, detail=14)
_PAPER = Style("paper", detail=14)
_HINGE_RADIUS = 4.0


def member_ends(layout: Layout) -> Floats:
    return marks(layout.frame.xy[layout.frame.members.ends])


def member_lines(layout: Layout, chosen: Bools | None = None) -> Floats:
    """The segments of all the members, or of some. A curve has many."""
    lines, owner = _segments(layout)
    return lines if chosen is None else lines[chosen[owner]]


def stretch_lines(frame: Frame, member: Ints, start: Floats, end: Floats) -> Floats:
    outline = trace(frame, member, start, end)
    return chain(marks(outline.points), outline.run)


def _segments(layout: Layout) -> tuple[Floats, Ints]:
    if not layout.frame.members.curved.any():
        return member_ends(layout), np.arange(len(layout.frame.members))
    outline = outline_of(layout.frame)
    return marks(outline.segments), outline.run[outline.starts]


def draw_members(drawing: Drawing, layout: Layout) -> None:
    frame, members = layout.frame, layout.frame.members
    lines, owner = _segments(layout)
    _tapers(drawing, layout)
    nodes, bands = np.arange(len(frame.xy)), [("member", 1.0, np.ones(len(owner), dtype=bool))]
    if isinstance(layout, SpaceLayout) and frame.kind is SPACE:
        # Of things drawn at one place, the first is picked.
        near = layout.nearness[members.ends].mean(axis=1)
        owner, nodes = np.argsort(-near, kind="stable"), np.argsort(-layout.nearness, kind="stable")
        lines, bands = lines[owner], depth_bands(near[owner], frame.size)
    for ink, width, band in bands:
        drawing.lines(Style(ink, 2.6 * width), lines[band & ~members.truss[owner]])
        drawing.lines(Style(ink, 1.7 * width), lines[band & (members.truss & ~members.cable)[owner]])
    drawing.lines(CABLE, lines[members.cable[owner]])
    drawing.handle(Lazy(partial(Item, "member"), members.names), lines, owner)
    drawing.handle(Lazy(partial(Item, "node"), frame.node_names), marks(np.repeat(frame.xy[nodes], 2, axis=0)), nodes)


def label_spots(layout: Layout) -> Floats:
    """The middle of each member, or a third of the way along it where two cross at their middles."""
    frame, members = layout.frame, layout.frame.members
    places = (layout.middles / layout.span).round(2) @ [1, 1j]
    _, group, counts = np.unique(places, return_inverse=True, return_counts=True)
    return frame.position(np.arange(len(members)), np.where(counts[group] > 1, 0.3, 0.5) * members.length)


def depth_bands(nearness: Floats, size: float) -> list[tuple[str, float, Bools]]:
    """From the back: an ink, a share of the full width, and which members take them. Far ones are pale and thin."""
    depth = nearness.max(initial=-np.inf) - nearness
    band = np.minimum(3 * depth / max(largest(depth), 0.3 * size), 2).astype(np.intp)
    return [("far member", 0.7, band == 2), ("middle member", 0.85, band == 1), ("member", 1.0, band == 0)]


def draw_joints(drawing: Drawing, layout: Layout) -> None:
    """A hinge is one open circle on its node if the whole joint is hinged, and else a circle on the member."""
    frame, members = layout.frame, layout.frame.members
    if not (
        drawing.wants(40) or members.released.any() or members.joint_flexibility.any() or (frame.degree == 0).any()
    ):
        return
    ends = member_ends(layout)
    # A cable has no moment to be freed of.
    hinged = members.released[:, :, MOMENT] & ~members.cable[:, None]
    pin = (
        (frame.degree > 0)
        & (frame.rigid_ends <= (frame.degree > 1))
        & ~frame.restrained[:, frame.kind.shifts :].any(axis=1)
    )
    own = hinged & ~pin[members.ends]
    circles = np.concatenate([marks(frame.xy[pin]), shifted(ends[own], (_HINGE_RADIUS + 3.5) * layout.outward[own])])
    for style, disc, nodes in (
        (Style("member", detail=40), glyphs.disc(2.8, corners=8), ~pin & (frame.degree > 0)),
        (Style("member"), glyphs.disc(3.2), frame.degree == 0),
    ):
        if nodes.any():
            drawing.fills(style, stamp(disc, marks(frame.xy[nodes])))
    drawing.fills(_PAPER, stamp(glyphs.disc(_HINGE_RADIUS), circles))
    drawing.lines(_SYMBOL, stamp(glyphs.ring(_HINGE_RADIUS + 0.01), circles))

    for which, gap, glyph in (
        (members.released[:, :, SHEAR], glyphs.SHEAR_RELEASE_GAP, glyphs.SHEAR_RELEASE),
        (members.released[:, :, AXIAL], glyphs.AXIAL_RELEASE_GAP, glyphs.AXIAL_RELEASE),
        (members.joint_flexibility > 0, glyphs.disc(6.5, 13), glyphs.END_SPRING),
    ):
        if which.any():
            drawing.fills(_PAPER, stamp(gap, ends[which], layout.outward[which]))
            drawing.lines(_SYMBOL, stamp(glyph, ends[which], layout.outward[which]))
    # The releases that a plane frame lacks have no symbol, so they are named.
    if (further := members.released[:, :, TORSION:] & ~members.truss[:, None, None]).any():
        which = np.asarray(further.any(axis=2))
        texts = Lazy(lambda freed: f"{', '.join(compress(SPACE.member_forces[TORSION:], freed))} free", further[which])
        anchors = shifted(ends[which], 30 * layout.outward[which])
        drawing.label("muted", anchors, -layout.normal[np.nonzero(which)[0]], texts, 0.85, detail=90)


def draw_names(drawing: Drawing, layout: Layout, nodes: bool, members: bool) -> None:
    frame = layout.frame
    if not drawing.wants(55):
        return
    if nodes:
        side = layout.free_side(np.arange(len(frame.xy)))
        edits = Lazy(lambda name: (Item("node", name), "Name"), frame.node_names)
        drawing.label("muted", marks(frame.xy, 4 * side), side, frame.node_names, 0.9, detail=55, edits=edits)
    if members:
        edits = Lazy(lambda name: (Item("member", name), "Name"), frame.members.names)
        drawing.label("muted", marks(layout.middles), -layout.normal, frame.members.names, 0.8, detail=70, edits=edits)
    if (rigid := np.flatnonzero(frame.members.inextensible | frame.members.unstrained)).size:
        at = 0.3 * frame.members.length[rigid]
        places, below = marks(frame.position(rigid, at)), -layout.normal_at(rigid, at)
        drawing.label("muted", places, below, ["EA = ∞"] * len(rigid), 0.2, detail=120)


def _tapers(drawing: Drawing, layout: Layout) -> None:
    """A wedge whose width follows the depth, as I^⅓."""
    members = layout.frame.members
    rows = np.flatnonzero(members.tapered)
    if not rows.size:
        return
    with np.errstate(all="ignore"):
        compliance = np.array([_end_compliance(layout, row) for row in rows.tolist()])
        depth = np.nan_to_num(np.cbrt(compliance.min() / compliance), nan=1.0, posinf=1.0)
    run, at, points = trace(layout.frame, rows, np.zeros(len(rows)), members.length[rows])
    share, depth = at / np.maximum(members.length[rows[run]], 1e-300), np.clip(depth, 0.2, 1.0)[run]
    half = 10 * (depth[:, 0] * (1 - share) + depth[:, 1] * share)[:, None] * layout.normal_at(rows[run], at)
    drawing.fills(Style("member", opacity=0.2), *between(marks(points, half), marks(points, -half), run))


def _end_compliance(layout: Layout, row: int) -> Floats:
    """1/EI at each end. Each section is read by itself, since the two may not yet make a valid taper."""
    profile = layout.frame.members.profiles[layout.frame.members.profile[row]]
    ends = (profile.section, profile.section_end or profile.section)
    return np.array(
        [Profile(profile.material, end).value("1/EI", np.zeros(1))[0] if _is_sound(end) else 1.0 for end in ends]
    )


def _is_sound(section: Section) -> bool:
    return not (section.shape and shape_fault(section.shape))
