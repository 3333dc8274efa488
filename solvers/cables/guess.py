"""A first guess at a cable's pull, from the shear and moment of a simple beam under its loads."""

import math

import numpy as np
from scipy.optimize import brentq

from solvers.arrays import clamp
from solvers.cables.loads import LoadedCable, Spot
from solvers.errors import NoAnswerError
from solvers.model.arcs import Points

_PARTS = 400
_SHARES = (np.arange(_PARTS) + 0.5) / _PARTS
_EDGES = np.linspace(0, 1, _PARTS + 1)


def lumped_loads(cable: LoadedCable, length: float) -> Points:
    """On equal parts of the cable, as if it were straight."""
    chord = cable.end - cable.start
    along, loads = chord / abs(chord), np.zeros(_PARTS, dtype=complex)

    def share(spot: Spot) -> float:
        return (spot.value - cable.start.real) / chord.real if spot.by_x else min(spot.value / length, 1.0)

    for point in cable.points:
        loads[min(int(share(point.at) * _PARTS), _PARTS - 1)] += point.force * (along if point.local else 1.0)
    for line in cable.lines:
        first, last = share(line.start), share(line.end)
        edges = clamp(_EDGES, first, last)
        extent = abs((chord * line.way.conjugate()).imag) if line.projected else length
        w = line.w[0] if line.w[0] == line.w[1] else np.interp(_SHARES, [first, last], line.w)
        loads += (edges[1:] - edges[:-1]) * (w * extent * line.way * (along if line.local else 1.0))
    return loads


def pull_for_length(cable: LoadedCable, loads: Points, length: float, least: float) -> complex:
    """The tension at which a shallow cable's sag takes up its spare length."""
    chord = cable.end - cable.start
    span, carried = abs(chord), complex(loads @ (1 - _SHARES))
    if cable.goes_by_x and (spare := cable.free_length(length)) > span * (1 + 1e-3):
        most = float(np.abs(loads).sum()) * 1e3
        if _funicular_length(chord, loads, most * 1e-9) > spare:
            level = brentq(
                lambda log: _funicular_length(chord, loads, math.exp(log)) - spare,
                math.log(most * 1e-9),
                math.log(most),
                xtol=1e-3,
            )
            return carried + math.exp(level) * chord / abs(chord.real)
    shear = ((carried - np.cumsum(loads)) * chord.conjugate() / span).imag
    spare, sagging = cable.free_length(length) - span, span * float(np.mean(shear**2)) / 2

    def excess(log_tension: float) -> float:
        tension = math.exp(log_tension)
        return spare + length * tension / cable.stiffness * (cable.give > 0 or spare <= 0) - sagging / tension**2

    low, high = math.log(least), math.log(least + cable.stiffness)
    tension = (
        least if excess(low) >= 0 else math.exp(high if excess(high) <= 0 else brentq(excess, low, high, xtol=1e-3))
    )
    # A deep loop is far slacker than a shallow one would be.
    return carried + tension * chord / span * math.sqrt(min(span / length, 1.0))


def _funicular_length(chord: complex, loads: Points, level: float) -> float:
    """Of a cable with this level pull, if the loads are spread evenly in x."""
    downwards = -(loads.imag - loads.real * chord.imag / chord.real)
    shear = downwards @ (1 - _SHARES) - np.cumsum(downwards) + downwards / 2
    return float(np.hypot(1.0, chord.imag / abs(chord.real) - shear / level).mean()) * abs(chord.real)


def hanging_through(cable: LoadedCable, loads: Points, through: complex, case: str | None) -> tuple[complex, float]:
    """The level pull that makes the beam's moment there equal to it times the sag; and the length that goes with it."""
    chord = cable.end - cable.start
    share = (through.real - cable.start.real) / chord.real
    sag = (cable.start + share * chord - through).imag
    downwards = -(loads.imag - loads.real * chord.imag / chord.real)
    moment = abs(chord.real) * float(downwards @ np.minimum(_SHARES * (1 - share), share * (1 - _SHARES)))
    if not moment * sag > 0:
        cause = (
            "its load there pulls the other way"
            if moment * sag
            else "that needs a load on it, and a point off its chord"
        )
        raise NoAnswerError(
            f"Cable {cable.name} cannot hang through its point under case {case}: {cause}.", [cable.name]
        )
    pull = complex(loads @ (1 - _SHARES)) + moment / sag * chord / abs(chord.real)
    hanging = _funicular_length(chord, loads, moment / sag) - cable.misfit
    return pull, hanging / (1 + cable.strain + abs(pull) * cable.give)
