"""Wind on a rigid, enclosed building by the directional procedure of ASCE 7-16, chapters 26 and 27."""

import math
from functools import cache
from typing import Annotated, Literal

from solvers.code_loads import wind
from solvers.code_loads.pieces import Piece
from solvers.code_loads.rule import (
    US,
    Coefficient,
    Factor,
    Job,
    Loads,
    Rule,
    Transfer,
    beyond_table,
    neighbours,
    read_off,
    settled,
    taken,
)
from solvers.errors import InputError
from solvers.model.inputs import asked
from solvers.working.notation import figures_of
from solvers.working.steps import Step, Table
from solvers.working.terms import Symbol, Term, call

# α, and the gradient height in feet.
_EXPOSURES = {"B": (7.0, 1200.0), "C": (9.5, 900.0), "D": (11.5, 700.0)}
# In feet. A straight line between these is within half a per cent of the curve of Kz.
_STATIONS = (15, 20, 30, 40, 60, 80, 100, 140, 200, 300, 400, 500, 700, 900)
_SLOPES, _SHAPES = (10, 15, 20, 25, 30, 35, 45, 60, 80), (0.25, 0.5, 1.0)
# Figure 27.3-1, a row for each h/L.
_WINDWARD = {
    "suction": (
        (-0.7, -0.5, -0.3, -0.2, -0.2, 0.0, 0.0, 0.0, 0.0),
        (-0.9, -0.7, -0.4, -0.3, -0.2, -0.2, 0.0, 0.0, 0.0),
        (-1.3, -1.0, -0.7, -0.5, -0.3, -0.2, 0.0, 0.0, 0.0),
    ),
    "pressure": (
        (-0.18, 0.0, 0.2, 0.3, 0.3, 0.4, 0.4, 0.6, 0.8),
        (-0.18, -0.18, 0.0, 0.2, 0.2, 0.3, 0.4, 0.6, 0.8),
        (-0.18, -0.18, -0.18, 0.0, 0.2, 0.2, 0.3, 0.6, 0.8),
    ),
}
_LEEWARD = ((-0.3, -0.5, -0.6), (-0.5, -0.5, -0.6), (-0.7, -0.6, -0.6))
# Under 10°: up to each distance from the windward edge, in heights, Cp at h/L of 0.5 and of 1.
_FLAT = ((0.5, -0.9, -1.3), (1.0, -0.9, -0.7), (2.0, -0.5, -0.7), (math.inf, -0.3, -0.7))


class WindAsce(wind.Wind, frozen=True):
    speed: wind.Speed = 115.0
    speed_unit: wind.SpeedUnit = "mph"
    exposure: Annotated[Literal["B", "C", "D"], asked("Exposure", hint="B: towns; C: open country; D: water")] = "C"
    GCpi: Annotated[Coefficient, asked("Internal GCpi", hint="±0.18 if enclosed: make a case for each sign")] = 0.18
    roof_case: Annotated[
        Literal["suction", "pressure"], asked("Roof's case", hint="The table has two values: make a case for each")
    ] = "suction"
    Kzt: Annotated[Factor, asked("Topography Kzt")] = 1.0
    Kd: Annotated[Factor, asked("Direction Kd")] = 0.85
    Ke: Annotated[Factor, asked("Elevation Ke")] = 1.0
    G: Annotated[Factor, asked("Gust factor G", hint="0.85 for a rigid building")] = 0.85
    Kz: Annotated[Factor | None, asked("Kz", hint="Empty: by height and exposure")] = None
    windward_wall: wind.WindwardWall = None
    leeward_wall: wind.LeewardWall = None
    windward_roof: wind.WindwardRoof = None
    leeward_roof: wind.LeewardRoof = None
    transfer: Transfer = "auto"


def _wind(job: Job, given: WindAsce) -> Loads:
    building = wind.building_of(job, given.towards, given.surfaces, given.elevation)
    wind.describe(job, building)
    foot, psf = job.size_of(US, 0, 1), job.size_of(US, 1, -2)
    alpha, gradient = _EXPOSURES[given.exposure]
    if given.Kz is None and settled(building.top / foot) > gradient:
        table = f"Kz in exposure {given.exposure} of ASCE 7-16 stops at {gradient:g} ft"
        raise beyond_table(f"The top is {figures_of(building.top / foot)} ft high", table, "Give Kz", "Kz")

    def exposure(height: Term | float) -> Term:
        return 2.01 * (call("max", height, 15) / Symbol("z", "g", gradient)) ** (2 / Symbol("α", known=alpha))

    step = job.step("The velocity pressure")
    mean = building.eaves if building.pitch <= 10 else (building.eaves + building.top) / 2
    if not mean > 0:
        raise InputError("The roof is at the ground. Give the height of its base.", ["elevation"])
    step.say("The height h is that of the eaves for a roof of up to 10°, and the roof's mean height for a steeper one.")
    height = job.converted(step, Symbol("h", known=mean), US, 0, 1)
    miles = given.speed * wind.METRES_A_SECOND[given.speed_unit] / wind.METRES_A_SECOND["mph"]
    speed = step.let(Symbol("V"), miles, "mph")
    source = f"ASCE 7-16, 26.10, exposure {given.exposure}"
    at_roof = taken(step, Symbol("K", "h"), given.Kz, lambda: exposure(height), source)
    factors = Symbol("K", "zt", given.Kzt), Symbol("K", "d", given.Kd), Symbol("K", "e", given.Ke)
    roof = step.let(Symbol("q", "h"), 0.00256 * at_roof * factors[0] * factors[1] * factors[2] * speed**2, "lbf/ft²")
    q_h = step.let(roof, roof.filled() * psf, job.unit.stress).value

    def k_z(z: float) -> float:
        return given.Kz or exposure(settled(z / foot)).value

    heights = [z * foot for z in _STATIONS if settled(building.top / foot) > z]
    if any(surface.wall and surface.windward for surface in building.surfaces):
        rows = [[z, z / foot, k_z(z), q_h * k_z(z) / at_roof.value] for z in (*heights, building.top)]
        headers = [f"z ({job.unit.length})", "z (ft)", "Kz", f"qz ({job.unit.stress})"]
        step.add(Table("Up the windward wall: constant to 15 ft, and linear between the heights used", headers, rows))

    step = job.step("The pressure coefficients")
    step.say("From ASCE 7-16, figure 27.3-1, for wind square to the ridge. Between its entries, Cp is linear.")
    front = back = 0.0
    if any(surface.wall for surface in building.surfaces):
        plan = building.depth / given.breadth if given.breadth else 0.0
        source = f"L/B = {figures_of(plan)}" if given.breadth else "a long building, with L/B up to 1"
        front = taken(step, Symbol("C", "p, windward"), given.windward_wall, lambda: 0.8, "wall").value
        leeward = read_off(Symbol("L/B", known=plan), (1, 2, 4), (-0.5, -0.3, -0.2))
        back = taken(step, Symbol("C", "p, leeward"), given.leeward_wall, lambda: leeward, f"wall; {source}").value
        if roof.value * given.G * (front - back) < 16:
            job.warnings.append(
                "The walls' net pressure is under 16 lbf/ft², which ASCE 7-16, 27.1.5 sets as a further case."
            )
    shape = mean / building.depth if building.depth else 1.0
    if not all(surface.wall for surface in building.surfaces):
        step.say(
            f"The roof has h/L = {figures_of(shape)}, and takes the table's case of {given.roof_case}. From 10°, "
            "Cp goes by the slope; under 10°, by the distance from the windward edge."
        )

    # Each is written out when it is first needed.
    on_flat = cache(lambda zone: _on_flat(step, given, zone, shape))
    on_slope = cache(lambda windward, slope: _on_slope(step, given, windward, slope, shape))

    def pressure(surface: wind.Surface, piece: Piece, z: float) -> tuple[float, Term]:
        if surface.wall:
            factor = front if surface.windward else back
        elif (own := given.windward_roof if surface.windward or not piece.slope else given.leeward_roof) is not None:
            factor = own
        elif piece.slope < 10:
            distance = abs(piece.middle[0] - building.edge) / mean
            factor = on_flat(next(zone for zone, (reach, *_) in enumerate(_FLAT) if distance <= reach))
        else:
            factor = on_slope(surface.windward, round(piece.slope, 6))
        outside = inside = Symbol("q", "h", q_h)
        if surface.wall and surface.windward:
            outside = Symbol("q", "z", q_h * k_z(z) / at_roof.value)
        gust = Symbol("G", known=given.G)
        return factor, outside * gust * Symbol("C", "p", factor) - inside * Symbol("GC", "pi", given.GCpi)

    law = "By ASCE 7-16, 27.3.1, the windward wall takes qz at its own height, and everything else takes qh."
    distances = [share * mean for share, *_ in _FLAT[:-1]]
    return wind.press(
        job, building, given.width, given.transfer, pressure, distances=distances, heights=heights, law=law
    )


def _on_slope(step: Step, given: WindAsce, windward: bool, slope: float, shape: float) -> float:
    """Along the rows of the table by the slope, and then between them by h/L."""
    # A steep roof has no case of suction.
    table = _WINDWARD["pressure" if slope > 45 else given.roof_case] if windward else _LEEWARD
    place = f"{'windward' if windward else 'leeward'} roof at {figures_of(slope)}°"
    angle, near = Symbol("θ", known=slope), neighbours(shape, _SHAPES)
    rows = [read_off(angle, _SLOPES[: len(table[row])], table[row]) for row in near]
    if rows[0] == rows[-1]:
        return step.let(Symbol("C", "p"), rows[0], remark=place).value
    figures = [
        step.let(Symbol("C", "p"), row, remark=f"at h/L = {_SHAPES[i]:g}").value
        for i, row in zip(near, rows, strict=True)
    ]
    across = read_off(Symbol("h/L", known=shape), [_SHAPES[row] for row in near], figures)
    return step.let(Symbol("C", "p"), across, remark=place).value


def _on_flat(step: Step, given: WindAsce, zone: int, shape: float) -> float:
    start, (end, *figures) = _FLAT[zone - 1][0] if zone else 0, _FLAT[zone]
    place = f"from {start:g} h to {end:g} h along the roof" if end < math.inf else f"beyond {start:g} h along the roof"
    formula = read_off(Symbol("h/L", known=shape), (0.5, 1.0), figures) if given.roof_case == "suction" else -0.18
    return step.let(Symbol("C", "p"), formula, remark=place).value


WIND_ASCE = Rule("Wind by ASCE 7-16", WindAsce, _wind)
