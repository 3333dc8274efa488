"""Moving, turning and mirroring. Loads keep their share of each member's length."""

import math
from collections.abc import Callable, Collection, Mapping
from functools import cache

from msgspec.structs import replace

from solvers.model.loads import AtX, LineLoad, Load, LoadOnNode, PointLoad, Position, Settlement
from solvers.model.parts import Curve, Member
from solvers.model.places import member_length
from solvers.model.project import Model
from solvers.model.values import XY, Place
from solvers.structure.frame import unit_vector
from solvers.structure.spatial import UPRIGHT
from structgui.project.edits.curves import check_not_upright, ends_of, is_upright, kept_whole, with_nodes_at
from structgui.project.edits.draw import runs_forwards
from structgui.project.edits.geometry import checked_place, checked_point, moved_by, step_between
from structgui.project.edits.loads import distance_of, is_local, map_loads, with_signs
from structgui.project.edits.reverse import reverse_members
from structgui.project.numbers import tidy


def place_nodes(model: Model, places: Mapping[str, Place], *, whole: bool = False) -> Model:
    """Curves and cables are carried along. With `whole`, the two halves of an arch stay on one curve."""
    moved = with_nodes_at(model, {name: checked_place(*xy) for name, xy in places.items()})
    for name, member in moved.members.items() if moved.members is not model.members else ():
        if member is not model.members[name]:
            check_not_upright(name, member, *ends_of(moved, member))
    if whole and moved.members is not model.members:
        moved = kept_whole(model, moved)

    def changed(name: str) -> bool:
        return moved.members[name] is not model.members[name] or not places.keys().isdisjoint(model.members[name].nodes)

    return loads_following(model, moved, changed)


def loads_following(model: Model, moved: Model, changed: Callable[[str], bool]) -> Model:
    """`moved`, with the loads of the changed members at the same shares of them as in `model`."""

    @cache
    def stretch(member: str) -> float:
        before, after = member_length(model, member), member_length(moved, member)
        # A member of no length keeps its loads' distances, so that they come back when it is drawn out again.
        return after / before if before and after and not math.isclose(before, after, rel_tol=1e-13) else 1.0

    def kept_in_place(load: PointLoad | LineLoad) -> Load:
        member = moved.members[load.member]
        by_x = member.type == "cable" or (member.curve is not None and member.curve.shape == "parabola")
        old, new = ends_of(model, model.members[load.member]), ends_of(moved, member)

        def follow(position: Position) -> Position:
            if isinstance(position, AtX) and by_x and not (is_upright(*old) or is_upright(*new)):
                run = (position.x - old[0].real) * ((new[1] - new[0]).real / (old[1] - old[0]).real)
                return AtX(tidy(max(min(new[0].real + run, 1e15), -1e15)))
            return tidy(max(min(distance_of(model, load.member, position) * stretch(load.member), 1e15), -1e15))

        if isinstance(load, PointLoad):
            return replace(load, at=follow(load.at))
        start, end = (None if position is None else follow(position) for position in (load.start, load.end))
        return replace(load, start=start, end=end)

    cases = dict(model.cases)
    for name, case in model.cases.items():
        followed = {
            place: kept_in_place(load)
            for place, load in enumerate(case.loads)
            if (isinstance(load, PointLoad) or (isinstance(load, LineLoad) and (load.start, load.end) != (None, None)))
            and changed(load.member)
        }
        if followed:
            cases[name] = replace(case, loads=tuple(followed.get(i, load) for i, load in enumerate(case.loads)))
    return replace(moved, cases=cases)


def translate(model: Model, nodes: Collection[str], by: Place) -> Model:
    return place_nodes(model, {n: moved_by(model.nodes[n], by) for n in nodes}, whole=len(nodes) == 1)


def rotate(model: Model, nodes: Collection[str], centre: XY, degrees: float) -> Model:
    """Turn anticlockwise. Supports and global loads keep their directions: gravity stays down.

    So does a parabola's axis: it keeps its rise over its span.
    """
    cos, sin = unit_vector(degrees)
    arms = {name: (model.nodes[name][0] - centre[0], model.nodes[name][1] - centre[1]) for name in nodes}
    places = {
        name: (centre[0] + cos * x - sin * y, centre[1] + sin * x + cos * y, *model.nodes[name][2:])
        for name, (x, y) in arms.items()
    }
    # A column's axes do not follow its nodes.
    rolled = {
        name: replace(member, roll=tidy(math.remainder(member.roll + way * degrees, 360)))
        for name, member in model.members.items()
        if member.nodes[0] in arms and member.nodes[1] in arms and (way := _rising(model, member))
    }
    return place_nodes(replace(model, members={**model.members, **rolled}) if rolled else model, places)


def _rising(model: Model, member: Member) -> float:
    """1 or −1 for a vertical member in space, and else 0."""
    x, y, *z = step_between(*(model.nodes[node] for node in member.nodes))
    return math.copysign(1.0, z[0]) if z and math.hypot(x, y) < UPRIGHT * abs(z[0]) else 0.0


def mirror(model: Model, nodes: Collection[str], *, sideways: bool, line: float) -> Model:
    """Reflect in x = `line` if `sideways`, else in y = `line`. Loads are reflected too, but gravity stays down."""
    places = {name: model.nodes[name] for name in nodes}

    def image(point: Place) -> XY:
        return (
            checked_point(2 * line - point[0], point[1]) if sideways else checked_point(point[0], 2 * line - point[1])
        )

    members = {name for name, member in model.members.items() if all(node in places for node in member.nodes)}
    curves = {n: Curve(c.shape, image(c.through)) for n in members if (c := model.members[n].curve)}
    model = place_nodes(model, {name: (*image(point), *point[2:]) for name, point in places.items()})
    turned_over = {name: replace(model.members[name], curve=curve) for name, curve in curves.items()}
    turned_over |= {name: replace(m, roll=-m.roll) for name in members if (m := model.members[name]).roll}
    model = replace(model, members={**model.members, **turned_over})
    along_x, along_y = (-1.0, 1.0) if sideways else (1.0, -1.0)

    def reflected(load: Load) -> list[Load]:
        if (load.node not in places) if isinstance(load, LoadOnNode) else (load.member not in members):
            return [load]
        if not isinstance(load, LoadOnNode) and is_local(load):
            # Local y follows the reflection, unless it is tied to the plane's turn or to a column's +x.
            y = -1.0 if model.kind == "plane" or (sideways and _rising(model, model.members[load.member])) else 1.0
            return [with_signs(load, (1.0, y, -y))]
        if model.kind == "plane" and not sideways:
            turn = "rz" if isinstance(load, Settlement) else "mz"
            return [replace(load, **{turn: 0.0 - getattr(load, turn)}) if hasattr(load, turn) else load]
        return [with_signs(load, (along_x, along_y, 1.0))]

    supports = {
        n: replace(s, angle=0.0 - s.angle, tilt=along_x * s.tilt + 0.0) if n in places else s
        for n, s in model.supports.items()
    }
    model = replace(map_loads(model, reflected), supports=supports)
    backwards = (n for n in members if not runs_forwards(*(model.nodes[node] for node in model.members[n].nodes)))
    # A cable has no sagging side to keep.
    return reverse_members(model, (name for name in backwards if model.members[name].type != "cable"))
