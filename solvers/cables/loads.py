"""One cable and all that acts on it in one case or combination. Forces and points are complex numbers."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from solvers.errors import InputError
from solvers.model.loads import AtX, LineLoad, Load, Misfit, PointLoad, Position, Temperature
from solvers.model.project import Model
from solvers.model.values import SAME_PLACE
from solvers.sections.shapes import geometry


class Spot(NamedTuple):
    """A place on a cable: an unstretched distance, infinite for its end; or with `by_x`, a global x."""

    value: float
    by_x: bool = False


class Hung(NamedTuple):
    at: Spot
    force: complex
    local: bool


class Spread(NamedTuple):
    start: Spot
    end: Spot
    w: tuple[float, float]
    way: complex
    local: bool = False
    projected: bool = False


@dataclass(eq=False)
class LoadedCable:
    name: str
    start: complex
    end: complex
    stiffness: float
    """EA, even if it is inextensible."""
    give: float
    """1/EA, or 0."""
    strain: float = 0.0
    misfit: float = 0.0
    points: list[Hung] = field(default_factory=list)
    lines: list[Spread] = field(default_factory=list)

    @property
    def heading(self) -> float:
        """1 if it runs to the right, and else −1."""
        return math.copysign(1.0, self.end.real - self.start.real)

    @property
    def follows_shape(self) -> bool:
        """Whether its loads depend on how it hangs."""
        turning = any(line.local or line.projected for line in self.lines) or any(point.local for point in self.points)
        return turning or self.goes_by_x

    @property
    def goes_by_x(self) -> bool:
        return any(line.start.by_x for line in self.lines) or any(point.at.by_x for point in self.points)

    def stretch(self, unstretched: float) -> float:
        """What its heat and misfit multiply its length by."""
        return 1 + self.strain + self.misfit / unstretched

    def free_length(self, unstretched: float) -> float:
        """With its heat and misfit, but no tension."""
        return unstretched * (1 + self.strain) + self.misfit

    def check_reach(self, length: float, unit: str) -> None:
        spots = [*(point.at for point in self.points), *(spot for line in self.lines for spot in line[:2])]
        for value, by_x in spots:
            if not by_x and length * (1 + SAME_PLACE) < value < math.inf:
                raise InputError(
                    f"Cable {self.name} has a load at {value:.10g} {unit}, but is only {length:.10g} {unit} long. "
                    "Move the load, or lengthen the cable.",
                    [self.name],
                )


def loaded_cables(model: Model, names: list[str], factors: Mapping[str, float]) -> list[LoadedCable]:
    cables, weights = {}, {}
    for name in names:
        member = model.members[name]
        material, section = model.materials[member.material], model.sections[member.section]
        area = section.A or (
            float(geometry(section.shape, section.shape, np.zeros(1)).area[0]) if section.shape else 0.0
        )
        start, end = (complex(*model.nodes[node]) for node in member.nodes)
        stiffness = material.E * area
        cables[name] = LoadedCable(name, start, end, stiffness, 0.0 if member.inextensible else 1 / stiffness)
        weights[name] = area * (material.unit_weight or 0.0)
    for case, factor in factors.items():
        for name, weight in weights.items():
            if model.cases[case].self_weight and factor * weight:
                cables[name].lines.append(Spread(Spot(0.0), Spot(math.inf), (factor * weight,) * 2, -1j))
        for load in model.cases[case].loads if factor else ():
            if cable := cables.get(getattr(load, "member", "")):
                _add(model, cable, load, factor)
    return list(cables.values())


def _add(model: Model, cable: LoadedCable, load: Load, factor: float) -> None:
    if isinstance(load, Misfit):
        cable.misfit += factor * load.length
    elif isinstance(load, Temperature):
        cable.strain += factor * load.uniform * (model.materials[model.members[cable.name].material].alpha or 0.0)
    elif isinstance(load, PointLoad) and (load.fx or load.fy):
        cable.points.append(Hung(_spot(cable, load.at), factor * complex(load.fx, load.fy), load.axes == "local"))
    elif isinstance(load, LineLoad) and any(load.intensities):
        start, end = (
            _spot(cable, 0.0 if load.start is None else load.start),
            _spot(cable, math.inf if load.end is None else load.end),
        )
        w = factor * load.intensities[0], factor * load.intensities[1]
        if start.by_x != end.by_x:
            start, end = (_as_x(cable, spot) for spot in (start, end))
        if (start.value - end.value) * (cable.heading if start.by_x else 1.0) > 0:
            start, end, w = end, start, (w[1], w[0])
        local = load.direction.startswith("local")
        if start != end:
            cable.lines.append(
                Spread(start, end, w, 1j if load.direction[-1] == "y" else 1.0, local, load.projected and not local)
            )


def _spot(cable: LoadedCable, position: Position) -> Spot:
    if not isinstance(position, AtX):
        if position < -SAME_PLACE * abs(cable.end - cable.start):
            raise InputError(f"Cable {cable.name} has a load before its start. Move the load onto it.", [cable.name])
        return Spot(max(position, 0.0))
    run = cable.end.real - cable.start.real
    share = (position.x - cable.start.real) / run if run else math.nan
    if not -SAME_PLACE <= share <= 1 + SAME_PLACE:
        raise InputError(
            f"Cable {cable.name} has a load at x = {position.x:.10g}, which is not between its ends.", [cable.name]
        )
    return Spot(0.0) if share < SAME_PLACE else Spot(math.inf) if share > 1 - SAME_PLACE else Spot(position.x, True)


def _as_x(cable: LoadedCable, spot: Spot) -> Spot:
    if spot.by_x or spot.value in (0.0, math.inf):
        return spot if spot.by_x else Spot((cable.end if spot.value else cable.start).real, True)
    raise InputError(
        f"A line load on cable {cable.name} runs between an x and a distance. Give both the same way.", [cable.name]
    )
