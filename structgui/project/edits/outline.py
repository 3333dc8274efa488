"""Members as runs of points, and the places on them that are near something.

All of it goes through `Frame.position` and `Members.tangent`, so it holds for a cable's solved shape too.
"""

from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from solvers.arrays import Floats, Ints, expand, run_starts
from solvers.functions.piecewise import Pieces
from solvers.members.profile import Profile
from solvers.members.table import Members
from solvers.model.values import Place
from solvers.structure.frame import Frame
from structgui.project.edits.geometry import TOUCHING, Crossing, checked_point, cross, project, touching_boxes

_RADIANS_A_SEGMENT = 0.025
_SEGMENTS_IN_ALL = 3000


class Outline(NamedTuple):
    """Points in order along some stretches of members."""

    run: Ints
    """The stretch that each is on."""
    at: Floats
    points: Floats

    @property
    def starts(self) -> Ints:
        """The first point of each segment."""
        return np.flatnonzero(self.run[:-1] == self.run[1:])

    @property
    def segments(self) -> Floats:
        return np.asarray(self.points[self.starts[:, None] + np.arange(2)])

    def along(self, segment: Ints, share: Floats | float) -> Floats:
        first = self.starts[segment]
        return np.asarray(self.at[first] * (1 - share) + self.at[first + 1] * share)


def point_counts(members: Members, member: Ints, start: Floats, end: Floats) -> Ints:
    """How many points make each stretch look smooth. None of them may have a kink."""
    counts = np.full(len(member), 2)
    if (rows := np.flatnonzero(members.curved[member])).size:
        at = start[rows, None] + (end - start)[rows, None] * np.array([0.25, 0.75])
        early, late = members.local(member[rows].repeat(2), at.ravel())[1].reshape(-1, 2).T
        turn = 2 * np.abs(np.angle(late * early.conj()))
        step = max(_RADIANS_A_SEGMENT, turn.sum() / _SEGMENTS_IN_ALL)
        counts[rows] = np.maximum(np.ceil(turn / step), 6 if len(rows) < 100 else 2) + 1
    return counts


def trace(frame: Frame, member: Ints, start: Floats, end: Floats) -> Outline:
    """Stretches of members. A straight one has just its two ends."""
    members = frame.members
    if not members.curved[member].any():
        run, at = np.repeat(np.arange(len(member)), 2), np.column_stack([start, end]).ravel()
        return Outline(run, at, frame.position(member[run], at))
    if start.any() or (end != members.length[member]).any():
        return _sampled(frame, member, start, end)
    whole = outline_of(frame)
    run, step = expand(np.bincount(whole.run)[member])
    rows = np.searchsorted(whole.run, member)[run] + step
    return Outline(run, whole.at[rows], whole.points[rows])


def _sampled(frame: Frame, member: Ints, start: Floats, end: Floats) -> Outline:
    members, curved = frame.members, frame.members.curved[member]
    pieces = _smooth_pieces(members)
    first, last = pieces.locate(member, start)[0], pieces.locate(member, end, True)[0]
    more = np.maximum(last - first, 0) * curved
    run, step = expand(more + 1)
    low = np.where(step == 0, start[run], pieces.start[first[run] + step])
    high = np.where(step == more[run], end[run], pieces.end[first[run] + step])
    return _through(frame, run, member[run], low, high)


def _through(frame: Frame, run: Ints, member: Ints, low: Floats, high: Floats) -> Outline:
    """Points along smooth parts, of which those in a run follow on from one another."""
    counts = point_counts(frame.members, member, low, high)
    part, point = expand(counts - np.append(run[:-1] == run[1:], False))
    share = point / (counts[part] - 1)
    at = low[part] * (1 - share) + high[part] * share
    return Outline(run[part], at, frame.position(member[part], at))


@lru_cache(maxsize=2)
def outline_of(frame: Frame) -> Outline:
    """Every member whole, so a run is a member."""
    members = frame.members
    if members.curved.any():
        pieces = _smooth_pieces(members)
        return _through(frame, pieces.line, pieces.line, pieces.start, pieces.end)
    at = np.outer(members.length, [0.0, 1.0]).ravel()
    return Outline(np.repeat(np.arange(len(members)), 2), at, frame.coordinates[members.ends.ravel()])


def nearest_places(frame: Frame, point: Place) -> tuple[Floats, Floats]:
    """For each member: the distance along it of its nearest place to a point, and the gap."""
    members, target = frame.members, np.array(point)
    shares, gaps = project(target, frame.coordinates[members.ends])
    at = shares * members.length
    if (rows := np.flatnonzero(members.curved)).size:
        outline = outline_of(frame)
        shares, apart = project(target, outline.segments)
        best = _least_of_each(outline.run[outline.starts], apart)[rows]
        at[rows], gaps[rows] = _closed_in(frame, outline, best, shares[best], target)
    return at, gaps


def place_where(frame: Frame, row: int, axis: int, value: float, near: float) -> float:
    """The place close to `near` at which a member has this x (axis 0) or y; NaN if there is none."""
    member, at, length = np.array([row]), np.array([near]), float(frame.members.length[row])
    for _ in range(40):
        miss, rate = value - frame.position(member, at)[0, axis], frame.members.tangent(member, at)[0, axis]
        if abs(miss) <= 1e-14 * max(length, abs(value)):
            return float(at[0])
        if abs(rate) < 1e-6:
            break
        at = np.clip(at + miss / rate, 0.0, length)
    return np.nan


def points_on_curves(frame: Frame, points: Floats, reach: Floats) -> tuple[Ints, Ints, Floats]:
    """Every point within a curved member's `reach` of it, away from its ends: the point, the member and the place."""
    members, outline = frame.members, outline_of(frame)
    segments, owner = outline.segments, outline.run[outline.starts]
    curved = np.flatnonzero(members.curved[owner])
    point, hit = touching_boxes(np.stack([points, points], axis=1), segments[curved], reach[owner[curved]])
    segment = curved[hit]
    at, gaps = _closed_in(frame, outline, segment, project(points[point], segments[segment])[0], points[point])
    best = _least_of_each(point * len(members) + owner[segment], gaps)
    point, row, at = point[best], owner[segment[best]], at[best]
    inner = (gaps[best] <= reach[row]) & (np.abs(at / members.length[row] - 0.5) < 0.5 - TOUCHING)
    return point[inner], row[inner], at[inner]


def curve_crossings(frame: Frame, rows: Ints) -> list[Crossing]:
    """Where a curve among these members crosses another of them, away from their ends. A place may come twice."""
    members = frame.members
    if len(rows) < 2 or not members.curved[rows].any():
        return []
    outline = trace(frame, rows, np.zeros(len(rows)), members.length[rows])
    pairs = touching_boxes(outline.segments, outline.segments)
    both = rows[outline.run[outline.starts]][pairs]
    wanted = (both[0] < both[1]) & members.curved[both].any(axis=0)
    member, at = both[:, wanted].ravel(), outline.along(pairs[:, wanted].ravel(), 0.5)
    for _ in range(10):
        here, there = frame.position(member, at).reshape(2, -1, 2)
        ours, theirs = members.tangent(member, at).reshape(2, -1, 2)
        # Members that only graze, or that run on from one another, do not cross.
        square = np.abs(sine := cross(ours, theirs)) > 1e-4
        steps = np.array([cross(there - here, theirs), cross(there - here, ours)]) / np.where(square, sine, np.inf)
        at = np.clip(at + steps.ravel(), 0.0, members.length[member])
    length = members.length[member].reshape(2, -1)
    inner = (np.abs(at.reshape(2, -1) - length / 2) < (0.5 - TOUCHING) * length).all(axis=0)
    met = square & inner & (np.hypot(*(there - here).T) <= 1e-3 * TOUCHING * length.min(axis=0))
    found = zip(*member.reshape(2, -1)[:, met].tolist(), here[met].tolist(), strict=True)
    return sorted(Crossing(one, other, checked_point(*xy)) for one, other, xy in found)


@lru_cache(maxsize=2)
def _smooth_pieces(members: Members) -> Pieces:
    """Without the tapers, which bend nothing, and may not yet be valid."""
    if not members.tapered.any():
        return members.pieces
    even = [Profile(profile.material, profile.section) for profile in members.profiles]
    return replace(members, profiles=even).pieces


def _least_of_each(group: Ints, values: Floats) -> Ints:
    order = np.lexsort((values, group))
    return order[run_starts(group[order])]


def _closed_in(frame: Frame, outline: Outline, segment: Ints, share: Floats, points: Floats) -> tuple[Floats, Floats]:
    """From places on segments to the nearest on the curves themselves, with the gaps."""
    member, at = outline.run[outline.starts[segment]], outline.along(segment, share)
    low, high = outline.along(segment, 0.0), outline.along(segment, 1.0)
    for _ in range(3):
        ahead = ((points - frame.position(member, at)) * frame.members.tangent(member, at)).sum(axis=1)
        at = np.clip(at + ahead, low, high)
    return at, np.hypot(*(points - frame.position(member, at)).T)
