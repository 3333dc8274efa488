"""The route of a moving load, and the obvious one when the model names none."""

from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np

from solvers.arrays import Bools, Floats, Ints, expand
from solvers.errors import InputError, unknown_name
from solvers.functions import polynomials
from solvers.functions.piecewise import Pieces
from solvers.model.kinds import GRILLAGE
from solvers.model.parts import Path
from solvers.model.values import SAME_PLACE
from solvers.moving.runs import longest_run
from solvers.structure.frame import Frame


@dataclass(frozen=True, eq=False)
class Route:
    name: str | None
    nodes: Ints
    distance: Floats
    """Of each node from the first, measured in plan."""
    members: Ints | None
    """The member between each two nodes; None when stringers carry the load to the nodes."""

    @property
    def length(self) -> float:
        return float(self.distance[-1])

    def to_dict(self, frame: Frame) -> dict[str, Any]:
        return {"name": self.name, "nodes": frame.nodes_named(self.nodes), "length": self.length}

    def on_member(self, frame: Frame, leg: int, distance: float) -> tuple[int, float]:
        """The member of one leg of a direct route, and the place on it."""
        assert self.members is not None
        member = int(self.members[leg])
        if arched(frame)[member]:
            return member, float(self.along(frame, np.array([leg]), np.array([distance]))[0])
        share = (distance - self.distance[leg]) / (self.distance[leg + 1] - self.distance[leg])
        forward = frame.members.ends[member, 0] == self.nodes[leg]
        return member, float((share if forward else 1 - share) * frame.members.length[member])

    def along(self, frame: Frame, leg: Ints, distance: Floats) -> Floats:
        """The places on the members of a direct route through a structure with curves."""
        assert self.members is not None and frame.members.arcs
        member, x = self.members[leg], frame.xy[self.nodes, 0]
        if not frame.kind.is_plane:
            share = (distance - self.distance[leg]) / np.diff(self.distance)[leg]
            forward = frame.members.ends[member, 0] == self.nodes[leg]
            return np.asarray(np.where(forward, share, 1 - share) * frame.members.length[member])
        run = (
            x[leg]
            - frame.xy[frame.members.ends[member, 0], 0]
            + (distance - self.distance[leg]) * np.sign(np.diff(x))[leg]
        )
        return frame.members.arcs.along(member, run, frame.members.length[member] / 2)

    def samples(self, frame: Frame, leg: Ints, at: Floats, distances: Floats, terms: int) -> Floats:
        """For some pieces from `over`: the places on their members of the route's interpolation points."""
        assert self.members is not None
        points = polynomials.interpolation_points(terms - 1)
        places, rows = at[:, :1] + np.diff(at) * points, arched(frame)[self.members[leg]]
        if rows.any():
            spread = distances[rows, :1] + np.diff(distances[rows]) * points
            places[rows] = self.along(frame, np.repeat(leg[rows], terms), spread.ravel()).reshape(-1, terms)
        return np.asarray(places)

    def over(self, frame: Frame, pieces: Pieces, lines: Ints | None = None) -> tuple[Ints, Ints, Floats, Floats]:
        """The pieces that a direct route crosses, in order. `lines` are the legs' own, if not their members.

        For each: its leg, its number, and where the route enters and leaves it, on the member and on the route.
        """
        assert self.members is not None
        members, lines = frame.members, self.members if lines is None else lines
        first, last = pieces.first[lines], pieces.last[lines]
        leg, step = expand(last - first + 1)
        forward = (members.ends[self.members, 0] == self.nodes[:-1])[leg, None]
        piece = np.where(forward[:, 0], first[leg] + step, last[leg] - step)
        at = np.column_stack([pieces.start[piece], pieces.end[piece]])
        at = np.where(forward, at, at[:, ::-1])
        if arched(frame)[self.members].any():
            rows, at = _fine_in_plan(frame, self.members[leg], at)
            leg, piece, forward = leg[rows], piece[rows], forward[rows]
        member = self.members[leg]
        share = at / members.length[member, None]
        if (rows := np.flatnonzero(arched(frame)[member])).size:
            x = frame.position(np.repeat(member[rows], 2), at[rows].ravel())[:, 0].reshape(-1, 2)
            ends = frame.xy[members.ends[member[rows]], 0]
            share[rows] = (x - ends[:, :1]) / np.diff(ends)
        share = np.where(forward, share, 1 - share)
        return leg, piece, at, self.distance[leg, None] * (1 - share) + self.distance[leg + 1, None] * share

    def position(self, frame: Frame, distance: Floats) -> Floats:
        """The coordinates of distances along the route."""
        if self.members is not None and frame.members.curved[self.members].any():
            leg = np.clip(np.searchsorted(self.distance, distance) - 1, 0, len(self.members) - 1)
            return frame.position(self.members[leg], self.along(frame, leg, np.clip(distance, 0.0, self.length)))
        return np.column_stack([np.interp(distance, self.distance, each) for each in frame.coordinates[self.nodes].T])

    def outline(self, frame: Frame, start: float = 0.0, end: float = np.inf) -> Floats:
        """Enough distances between two to draw the route by."""
        stops, end = self.distance, min(end, self.length)
        if self.members is not None and (legs := np.flatnonzero(frame.members.curved[self.members])).size:
            spread = polynomials.interpolation_points(int(np.clip(400 // len(legs), 4, 40)))
            stops = np.sort(np.append(stops, stops[legs, None] + np.diff(stops)[legs, None] * spread))
        return np.array([start, *stops[(stops > start) & (stops < end)], end])


def arched(frame: Frame) -> Bools:
    """The members on which distance in plan is not in proportion to distance along them."""
    return frame.members.curved & frame.kind.is_plane


def _fine_in_plan(frame: Frame, member: Ints, at: Floats) -> tuple[Ints, Floats]:
    """Pieces of curves halved until they are polynomials in x too, which takes many near an upright tangent."""
    rows = np.arange(len(member))
    while True:
        cos = np.abs(frame.members.tangent(np.repeat(member[rows], 2), at.ravel())[:, 0]).reshape(-1, 2)
        wide = cos.max(axis=1) * np.abs(np.diff(at)[:, 0]) > 3e-8 * frame.members.length[member[rows]]
        halved = np.flatnonzero(wide & (cos.max(axis=1) > 1.35 * cos.min(axis=1)))
        if not halved.size:
            return rows, at
        middle = at[halved].mean(axis=1)
        first = np.column_stack([at[halved, 0], middle])
        at[halved, 0] = middle
        rows, at = np.insert(rows, halved, rows[halved]), np.insert(at, halved, first, axis=0)


def find_route(frame: Frame, name: str | None, near: str | None = None) -> Route:
    """The named path; or by default the model's first, or else the obvious deck, through member `near`."""
    paths = frame.model.paths
    if name is not None and name not in paths:
        raise unknown_name("path", name, paths)
    name = name or next(iter(paths), None)
    path = paths[name] if name else obvious_path(frame, near)
    label, items = (f"Path {name}", [name]) if name else ("The deck", [])
    if len(path.nodes) < 2:
        raise InputError(f"{label} needs at least two nodes.", items)
    nodes = [frame.node_index[node] for node in path.nodes]
    for gap, pair in zip(_runs(frame, nodes).tolist(), pairwise(path.nodes), strict=True):
        if gap <= SAME_PLACE * frame.size:
            raise InputError(
                f"{label} is vertical from {pair[0]} to {pair[1]}, so a load cannot run along it.", [*items, *pair]
            )
    members = None
    if path.transfer == "direct":
        nodes, members = _members_along(frame, nodes, label, items)
        if names := frame.members_named(members[frame.members.cable[members]]):
            raise InputError(f'{label} runs on cable {names[0]}. Set its transfer to "panel".', [*items, names[0]])
        if names := frame.members_named(np.intersect1d(members, _turning_back(frame))):
            raise InputError(
                f"{label} runs on member {names[0]}, which turns back on itself in plan.", [*items, names[0]]
            )
    run = frame.members.length[members] if members is not None and frame.kind is GRILLAGE else _runs(frame, nodes)
    return Route(name, np.array(nodes), np.concatenate([[0.0], np.cumsum(run)]), members)


def obvious_path(frame: Frame, near: str | None = None) -> Path:
    return (obvious_deck if frame.kind.is_plane else longest_run)(frame, near)


def _runs(frame: Frame, nodes: list[int]) -> Floats:
    """From each node to the next, in plan."""
    return np.asarray(np.linalg.norm(np.diff(frame.xy[nodes, : 1 if frame.kind.is_plane else 2], axis=0), axis=1))


def obvious_deck(frame: Frame, near: str | None = None) -> Path:
    """The chain of members that runs farthest from left to right.

    Of equal ones: one through member `near` if it is a beam, then one of frame members, then the flattest,
    then a truss's chord nearest its supports or a frame's top floor.
    """
    members, xy = frame.members, frame.xy
    supported = frame.restrained.any(axis=1)
    level = xy[supported, 1].mean() if supported.any() else 0.0
    best: dict[int, tuple[tuple[float, ...], list[int]]] = {}
    chord = xy[members.ends[:, 1]] - xy[members.ends[:, 0]]
    ends = np.where(chord[:, :1] > 0, members.ends, members.ends[:, ::-1])
    sloping = np.flatnonzero(np.abs(chord[:, 0]) > 0.1 * members.length)
    sloping = np.setdiff1d(sloping, _turning_back(frame))
    if not sloping.size:
        raise InputError("No member is level enough for a load to run along. Add a path to say where it runs.")
    for row in sloping[np.argsort(xy[ends[sloping, 0], 0], kind="stable")].tolist():
        left, right = ends[row].tolist()
        run, rise = np.abs(chord[row]) / frame.size
        height = (xy[[left, right], 1].mean() - level) / frame.size
        truss = bool(members.truss[row])
        wanted = members.names[row] == near and _is_beam(frame, row)
        gain = (run, wanted * 1.0, run * (not truss), -rise, run * (-abs(height) if truss else height))
        score, chain = best.get(left, ((0.0,) * len(gain), []))
        score = tuple(a + b for a, b in zip(score, gain, strict=True))
        if right not in best or _rank(score) > _rank(best[right][0]):
            best[right] = (score, [*chain, row])
    _, chain = max(best.values(), key=lambda found: _rank(found[0]))
    nodes = frame.nodes_named(np.array([ends[chain[0], 0], *ends[chain, 1]]))
    return Path(tuple(nodes), "panel" if members.truss[chain].all() else "direct")


def _turning_back(frame: Frame) -> Ints:
    return frame.members.arcs.turning(2)[0] if frame.members.arcs and frame.kind.is_plane else np.zeros(0, np.intp)


def _is_beam(frame: Frame, row: int) -> bool:
    """Whether a member could be part of a deck: not a bar, nor a diagonal of a truss drawn with frame members."""
    members = frame.members
    first, second = (members.ends[(members.ends == node).any(axis=1) & ~members.truss] for node in members.ends[row])
    in_triangle = len(np.intersect1d(first, second)) > 2
    return not members.truss[row] and not (in_triangle and abs(members.direction[row, 1]) > 0.1)


def _rank(score: tuple[float, ...]) -> tuple[float, ...]:
    return tuple(round(value, 9) for value in score)


def _members_along(frame: Frame, stops: list[int], label: str, items: list[str]) -> tuple[list[int], Ints]:
    """Every node and member on the way. Two stops may be joined by a straight run of several members."""
    ends = frame.members.ends.ravel()
    by_node, offsets = np.argsort(ends, kind="stable"), np.append(0, np.cumsum(frame.degree))
    nodes, members = stops[:1], list[int]()
    for first, stop in pairwise(stops):
        while (here := nodes[-1]) != stop:
            leaving = [(end // 2, int(ends[end ^ 1])) for end in by_node[offsets[here] : offsets[here + 1]].tolist()]
            # Both halves of a ring join the same two nodes.
            steps = sorted((step for step in leaving if step[1] == stop), key=lambda step: step[0] in members[-1:])
            steps = steps or [step for step in leaving if _lies_between(frame.coordinates[[here, step[1], stop]])]
            if not steps:
                names = frame.nodes_named(np.array([first, stop]))
                raise InputError(
                    f"{label} is broken: no member runs from {names[0]} to {names[1]}. "
                    'Correct its nodes, or set its transfer to "panel".',
                    [*items, *names],
                )
            members.append(steps[0][0])
            nodes.append(steps[0][1])
    return nodes, np.array(members, dtype=np.intp)


def _lies_between(points: Floats) -> bool:
    first, second = np.diff(points, axis=0)
    sizes = np.linalg.norm(first), np.linalg.norm(second)
    return bool(first @ second > 0 and np.linalg.norm(first * sizes[1] - second * sizes[0]) <= 1e-6 * np.prod(sizes))
