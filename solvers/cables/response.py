"""How a cable's far end answers small changes at its start: the derivatives that Newton's method needs.

A small change y = (δPx, δPy, δx, δy, δL) of the pull, the place and the unstretched length runs along the cable by
y′ = A y. Where a step ends at a given x, its end slides along the cable, which adds a jump.
"""

import numpy as np

from solvers.arrays import Floats, as_pairs
from solvers.cables.loads import LoadedCable
from solvers.cables.marching import INTEGRATE, POINTS, March, interpolating
from solvers.model.arcs import Points

_SAME = np.eye(5)
_PULL = np.array([1, 1j])
_X, _LENGTH = _SAME[2], _SAME[4]
_TO_ENDS = interpolating(np.array([0.0, 1.0]))
# Each gains more than a digit, and Newton's method needs only a few.
_SWEEPS = 4


def flexibility(cable: LoadedCable, found: March, length: float, slack: float) -> Floats:
    """The change in reach for a change in pull, with the loads staying where they are on the cable."""
    pull = np.array([step.pull[:-1] for step in found.steps])
    weights = np.array([step.width for step in found.steps])[:, None] * INTEGRATE[-1]
    weights *= cable.stretch(length) / np.hypot(np.abs(pull), slack) ** 3
    pairs = as_pairs(pull.ravel())
    (xx, xy), (_, yy) = ((pairs.T * weights.ravel()) @ pairs).tolist()
    even = slack**2 * float(weights.sum()) + length * cable.give
    return np.array([[yy + even, -xy], [-xy, xx + even]])


def response(cable: LoadedCable, found: March, length: float, slack: float) -> Floats:
    """With the loads following the shape, shape (5, 4).

    Rows: the reach, the end pull, the watched height. Columns: the pull, the length, the start's x.
    """
    width = np.array([step.width for step in found.steps])
    rates, slopes = _equations(cable, found, length, slack)
    integrate = width[:, None, None] * INTEGRATE

    def integrated(along: Floats) -> Floats:
        gains = integrate @ along.reshape(len(width), len(POINTS), -1)
        return np.asarray(gains.reshape(len(width), -1, 5, 5) + _SAME)

    gained = integrated(slopes)
    for _ in range(_SWEEPS - 1):
        gained = integrated(slopes @ gained[:, :-1])
    at_ends = _TO_ENDS @ rates

    change, slide, height = _SAME[:, [0, 1, 4, 2]], None, np.zeros(4)
    for number, step in enumerate(found.steps):
        change = _past_local_loads(change, found.local_loads.get(number, []), slack)
        if slide is not None:
            change = change - at_ends[number, 0, :, None] * slide
        change, rate, slide = gained[number, -1] @ change, at_ends[number, 1], None
        if number == len(width) - 1:
            slide = change[4]
        elif step.ends_by_x and abs(rate[2]) > 1e-12:
            slide = change[2] / -rate[2]
        if slide is not None:
            change = change + rate[:, None] * slide
        if number + 1 == found.steps_to_watched:
            height = change[3]
    change = _past_local_loads(change, found.local_loads.get(len(width), []), slack)
    change[2, 3] -= 1.0
    return np.array([change[2], change[3], change[0], change[1], height])


def _equations(cable: LoadedCable, found: March, length: float, slack: float) -> tuple[Floats, Floats]:
    """At each step's points: the rates of the pull, the place and the length along the cable; and A."""
    pull = np.array([step.pull[:-1] for step in found.steps])[..., None]
    size, stretch = np.hypot(np.abs(pull), slack), cable.stretch(length)
    rate = pull * (stretch / size + cable.give)
    # Of the pull, and of the place: the five changes in its rate, and then the rate itself.
    both = np.zeros((*pull.shape[:2], 2, 6), dtype=complex)
    both[:, :, 1, :2], both[:, :, 1, 5:] = stretch * _turning(pull, _PULL, slack) + cable.give * _PULL, rate
    if cable.misfit:
        both[:, :, 1, 4:5] = pull / size * (-cable.misfit / length**2)
    for placed in dict.fromkeys(placed for step in found.steps for placed in step.lines):
        line, first, last = placed
        # The same six for the load, per unit of its intensity.
        shape = both[:, :, 1]
        if line.projected:
            square = (shape * line.way.conjugate()).imag
            shape = square * np.sign(square[..., 5:]) * line.way
        elif line.local:
            speed = np.maximum(np.abs(rate), 1e-300)
            shape = (shape * (rate / speed).conj()).imag * (1j * line.way * rate / speed / speed)
            shape[..., 5:] = line.way * rate / speed
        else:
            shape = np.array([0, 0, 0, 0, 0, line.way])
        acting = np.array([step.lines.count(placed) for step in found.steps])[:, None, None]
        both[:, :, 0] -= shape * (acting * line.w[0])
        if line.w[0] != line.w[1]:
            by_x = line.start.by_x
            here = [cable.heading * s.offset[:-1].real if by_x else s.start + s.width * POINTS for s in found.steps]
            share, rise = (np.array(here)[..., None] - first) / (last - first), acting * (line.w[1] - line.w[0])
            shifted = cable.heading * _X if by_x else -share * _LENGTH * (last == length)
            both[:, :, 0] -= shape * (rise * share)
            both[:, :, 0, :5] -= shape[..., 5:] * rise * shifted / (last - first)
    table = np.zeros((*pull.shape[:2], 5, 6))
    table[:, :, 0:4:2], table[:, :, 1:4:2] = both.real, both.imag
    return table[..., 5], np.ascontiguousarray(table[..., :5])


def _turning(pull: Points, change: Points, slack: float) -> Points:
    """The change in the pull's direction."""
    across = 1j * pull * (pull.conj() * change).imag
    return np.asarray((across + slack**2 * change) / np.hypot(np.abs(pull), slack) ** 3)


def _past_local_loads(change: Floats, loads: list[tuple[complex, complex]], slack: float) -> Floats:
    for pull, force in loads:
        turned = force * _turning(np.array(pull), change[0] + 1j * change[1], slack)
        change = np.vstack([change[0] - turned.real, change[1] - turned.imag, change[2:]])
    return change
