"""The shape of one cable, given the pull at its start.

The pull P changes by the load, and the cable runs along it: dr/ds = (1 + strain) P/|P| + P/EA, with s the unstretched
length. Each step is short enough for polynomials through its twelve points to be exact to rounding. |P| is taken as
√(|P|² + slack²), which lets a part with no load go slack, and changes nothing else.
"""

import math
from bisect import bisect_right
from typing import NamedTuple

import numpy as np

from solvers.arrays import Floats
from solvers.cables.loads import LoadedCable, Spot, Spread
from solvers.functions import polynomials
from solvers.members.table import CURVE_DEGREE
from solvers.model.arcs import Points
from solvers.model.values import SAME_PLACE

POINTS = polynomials.interpolation_points(CURVE_DEGREE)
_LONGEST_STEP = 0.3
_MOST_STEPS = 3000
# After a change this small in Picard's iteration, the next would be rounding.
_SETTLED = 1e-14
# A slack below this share of the pull is lost in rounding.
_UNFELT = 1e-9
_TO_SERIES = np.linalg.inv(np.polynomial.chebyshev.chebvander(2 * POINTS - 1, CURVE_DEGREE))
# A step keeps its values at the points, and last at its end.
_SHARES = np.append(POINTS, 1.0)
_NOTHING: Points = np.zeros(len(_SHARES), dtype=np.complex128)


def interpolating(shares: Floats) -> Floats:
    """From values at the points to those at some shares of a step."""
    return np.asarray(np.cos(np.arccos(2 * shares - 1)[:, None] * np.arange(len(POINTS))) @ _TO_SERIES)


def _integration() -> Floats:
    """From values at the points to the integral up to each of them, and last to the end."""
    integrals = np.polynomial.chebyshev.chebint(_TO_SERIES, lbnd=-1, scl=0.5)
    return np.asarray(np.polynomial.chebyshev.chebvander(2 * _SHARES - 1, CURVE_DEGREE + 1) @ integrals)


INTEGRATE = _integration()
_INTEGRATE_ALL = np.column_stack([INTEGRATE, _NOTHING])
_NEAR_ENDS = interpolating(np.array([1e-12, 1.0]))

Placed = tuple[Spread, float, float]
"""A line load, with the distances or the runs in x from the cable's start between which it acts."""


class Step(NamedTuple):
    start: float
    width: float
    offset: Points
    """From the cable's start, at the points and then at the step's end."""
    pull: Points
    lines: list[Placed]
    ends_by_x: bool
    tried: tuple[complex, float, Points]
    """The pull at its start; and its width and `pull` before it was cut short, if it was."""


class March(NamedTuple):
    steps: list[Step]
    end_pull: complex
    steps_to_watched: int
    local_loads: dict[int, list[tuple[complex, complex]]]
    """After so many steps: the pull that arrives at each local point load, and its force."""

    @property
    def reach(self) -> complex:
        return complex(self.steps[-1].offset[-1])

    @property
    def passes_watched(self) -> bool:
        """It does not if it starts beyond that x, or ends short of it."""
        return self.steps_to_watched > 0 and self.steps[self.steps_to_watched - 1].ends_by_x

    @property
    def height(self) -> float:
        """Above the start, where it passes the watched x."""
        return float(self.steps[self.steps_to_watched - 1].offset[-1].imag) if self.steps_to_watched > 0 else 0.0


class Lost(Exception):
    """The cable turns too sharply to be followed."""


def march(
    cable: LoadedCable,
    pull: complex,
    length: float,
    x: float,
    slack: float,
    watched: float | None = None,
    like: March | None = None,
) -> March:
    """`x` is that of the start, where it has moved to. A march that this will be much `like` only saves time."""
    heading, stretch = cable.heading, cable.stretch(length)

    def place(spot: Spot) -> float:
        return heading * (spot.value - x) if spot.by_x else min(spot.value, length)

    lines = [(line, place(line.start), place(line.end)) for line in cable.lines]
    # Where steps must end: distances along it, and runs in x.
    stops, passes = [length], [math.inf] if watched is None else [math.inf, heading * (watched - x)]
    for line, first, last in lines:
        (passes if line.start.by_x else stops).extend((first, last))
    by_distance: list[tuple[float, int]] = []
    by_run: list[tuple[float, int]] = []
    for number, point in enumerate(cable.points):
        (by_run if point.at.by_x else by_distance).append((at := place(point.at), number))
        (passes if point.at.by_x else stops).append(at)
    for each in (stops, passes, by_distance, by_run):
        each.sort()
    steps: list[Step] = []
    local_loads: dict[int, list[tuple[complex, complex]]] = {}
    s, run, offset, steps_to_watched, margin = 0.0, 0.0, 0j, -1, SAME_PLACE * length
    while len(steps) < _MOST_STEPS:
        due = _take(by_distance, s + margin) + _take(by_run, run if s < length else math.inf) if cable.points else []
        for number in sorted(due):
            point = cable.points[number]
            if point.local:
                local_loads.setdefault(len(steps), []).append((pull, point.force))
            # A local load takes the axes of the cable as it arrives.
            pull -= point.force * (pull / math.hypot(abs(pull), slack) if point.local else 1.0)
        if steps_to_watched < 0 and watched is not None and (run >= heading * (watched - x) or s >= length):
            steps_to_watched = len(steps)
        if s >= length:
            return March(steps, pull, steps_to_watched, local_loads)
        active = [each for each in lines if each[1] <= (run if each[0].start.by_x else s + margin) < each[2]]
        stop = stops[bisect_right(stops, s + margin, hi=len(stops) - 1)]
        stop = stop if stop <= length - margin else length
        heaviest = sum([max(map(abs, line.w)) for line, _, _ in active]) * (stretch + abs(pull) * cable.give)
        width = min(stop - s, _LONGEST_STEP * math.hypot(abs(pull), slack) / heaviest if heaviest else math.inf)
        width = min(width, (stop - s) / 2) if 0 < stop - s - width < 4 * margin else width
        start = _Start(s, offset, pull, heading, stretch, cable.give, slack if slack > _UNFELT * abs(pull) else 0.0)
        earlier = like.steps[len(steps)] if like and len(steps) < len(like.steps) else None
        offsets, pulls = start.step(width, active, None if earlier is None else _guess_from(earlier, pull, width))
        ahead, tried = passes[bisect_right(passes, run, hi=len(passes) - 1)], (pull, width, pulls)
        # A projected load has a corner where the cable is square to it.
        corners = [pulls.imag if line.way.real else pulls.real for line, _, _ in active if line.projected]
        shares = [_crossing(values) for values in corners if values.item(0) * values.item(-1) < 0]
        passing = _crossing(heading * offsets.real - ahead) if heading * offsets.item(-1).real >= ahead else 2.0
        if (share := min([passing, *shares])) < 1:
            width *= share
            offsets, pulls = start.step(width, active, interpolating(share * _SHARES) @ pulls[:-1])
        steps.append(Step(s, width, offsets, pulls, active, passing <= min(share, 1.0), tried))
        s, offset, pull = stop if width >= stop - s else s + width, offsets.item(-1), pulls.item(-1)
        run = max(run, heading * offset.real, ahead if steps[-1].ends_by_x else -math.inf)
    raise Lost


def _take(waiting: list[tuple[float, int]], reached: float) -> list[int]:
    """Remove the point loads up to a place, and give their numbers."""
    count = bisect_right(waiting, (reached, math.inf))
    taken, waiting[:count] = waiting[:count], []
    return [number for _, number in taken]


def _guess_from(earlier: Step, pull: complex, width: float) -> Points | None:
    start, its_width, pulls = earlier.tried
    near = abs(pull - start) < 0.1 * abs(pull) and abs(width - its_width) < 0.1 * width
    return pull + (pulls - start) * (width / its_width) if near else None


class _Start(NamedTuple):
    s: float
    offset: complex
    pull: complex
    heading: float
    stretch: float
    give: float
    slack: float

    def step(self, width: float, lines: list[Placed], guess: Points | None = None) -> tuple[Points, Points]:
        """The offset and the pull. Loads that follow the shape are found by Picard's iteration from a `guess` of it."""
        integrate, following = width * _INTEGRATE_ALL, []
        staying: Points = self.pull + _NOTHING
        for placed in lines:
            line, first, last = placed
            if line.local or line.projected or (line.start.by_x and line.w[0] != line.w[1]):
                following.append(placed)
            elif line.w[0] == line.w[1]:
                staying -= (width * line.w[0] * line.way) * _SHARES
            else:
                middle = (self.s - first + width / 2 * _SHARES) / (last - first)
                staying -= (width * line.way) * _SHARES * (line.w[0] + (line.w[1] - line.w[0]) * middle)
        pull = staying if guess is None or not following else guess
        rate, end = self._rate(pull), pull.item(-1)
        for _ in range(40 if following else 0):
            pull = staying
            for line, first, last in following:
                w: float | Floats = line.w[0]
                if line.w[0] != line.w[1]:
                    by_x = line.start.by_x
                    here = self.heading * (self.offset + integrate.dot(rate)).real if by_x else self.s + width * _SHARES
                    w = w + (line.w[1] - line.w[0]) * (here - first) / (last - first)
                if line.projected:
                    square = rate.imag if line.way.real else rate.real
                    load: np.ndarray | complex = square * (w * (line.way if square.item(0) > 0 else -line.way))
                else:
                    load = w * line.way * (rate / np.maximum(np.abs(rate), 1e-300) if line.local else 1.0)
                pull = pull - integrate.dot(load)
            rate, before, end = self._rate(pull), end, pull.item(-1)
            if abs(end - before) <= _SETTLED * abs(end):
                break
        return self.offset + integrate.dot(rate), pull

    def _rate(self, pull: Points) -> Points:
        size = np.abs(pull)
        rate: Points = pull * (self.stretch / (np.hypot(size, self.slack) if self.slack else size) + self.give)
        return rate


def _crossing(values: Floats) -> float:
    """The share of a step at which the polynomial through its values is zero."""
    terms, (first, last) = polynomials.interpolate(values[None, :-1])[0], (_NEAR_ENDS @ values[:-1]).tolist()
    if first * last > 0:
        return 1.0 if abs(last) < abs(first) else 1e-12
    guess = max(first / (first - last or 1.0), 1e-12)
    return polynomials.bracketed_root(terms.tolist(), 1e-12, 1.0, guess, first < last)
