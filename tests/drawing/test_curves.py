"""Curves and cables on the drawing, against geometry and statics worked out here."""

import math

import numpy as np
import pytest
from pytest import approx

from solvers.model.places import Point, parse_effect
from solvers.structure.frame import Frame
from structgui.drawing.camera import Camera
from structgui.drawing.layout import Layout
from structgui.drawing.member_plots import equations
from structgui.drawing.model import Annotations, model_drawing
from structgui.drawing.outcome import Wishes
from structgui.drawing.picking import item_at, items_in_box
from structgui.drawing.primitives import Fills, Lines
from structgui.drawing.readings import reading_at
from structgui.drawing.snapping import Grid, snap, snap_typed
from structgui.drawing.study import Study
from structgui.project.display import Display
from structgui.project.items import Item
from tests.drawing.views import number, outcome_of, plain_view, texts, view, written
from tests.solvers.sketches import heat, line, point, sketch

CAMERA = Camera(0.0, 2.0, 50.0, 800.0, 600.0)
RADIUS = 5.0


def semicircle(loads=(), supports=("pin", "pin"), **keys):
    member = {"curve": {"shape": "circle", "through": [3, 4]}, **keys}
    return sketch({"A": (-5, 0), "B": (5, 0)}, {"AB": member}, dict(zip("AB", supports, strict=True)), loads)


def three_hinged(loads):
    """y = x (40 − x) / 50."""
    left = {"curve": {"shape": "parabola", "through": [10, 6]}, "releases": {"end": ["M"]}}
    members = {"AC": left, "CB": {"curve": {"shape": "parabola", "through": [30, 6]}}}
    return sketch({"A": (0, 0), "C": (20, 8), "B": (40, 0)}, members, {"A": "pin", "B": "pin"}, loads)


def strokes(drawing, ink, width=None):
    layers = [x for x in drawing.layers if isinstance(x, Lines) and x.style.ink == ink]
    return [layer for layer in layers if width in (None, layer.style.width)]


def radii(points):
    return np.hypot(points[..., 0], points[..., 1])


def test_a_circle_is_drawn_round_to_a_fraction_of_a_pixel():
    (rib,) = strokes(plain_view(semicircle()), "member", 2.6)
    assert radii(rib.pairs) == approx(RADIUS, abs=1e-12)
    assert radii(rib.pairs.mean(axis=1)).min() > RADIUS * (1 - 1e-4)
    assert rib.pairs[[0, -1], [0, 1], :2].tolist() == [[-5, 0], [5, 0]]


def test_a_hinge_sits_on_the_end_tangent():
    drawing = plain_view(semicircle(supports=("fixed", "fixed"), releases={"start": ["M"]}))
    (ring,) = strokes(drawing, "member", 1.4)
    assert ring.pairs[:, 0].mean(axis=0) == approx([-5, 0, 0, 7.5], abs=1e-9)


def test_peaks_are_labelled_along_the_normal_and_nowhere_else():
    found = dict(written(view(three_hinged([point("AC", {"x": 10}, fy=-80)]), "M"), "M"))
    assert set(found) == {"300", "−100"}
    for text, (x, slope) in {"300": (10, 0.4), "−100": (30, -0.4)}.items():
        dx, dy = np.subtract(found[text], (x, 6))
        assert dx + slope * dy == approx(0, abs=1e-9) and dy * number(text) < 0


def test_a_constant_hoop_force_is_a_round_band_with_one_label():
    drawing = view(semicircle([line("AB", -7, "local_y")], inextensible=True), "N")
    assert texts(drawing, "compression", "tension") == ["−35"]
    inner = radii(strokes(drawing, "compression")[0].pairs[1:-1].mean(axis=1))
    assert np.ptp(inner) < 1e-3 and inner.max() < 4.5


def test_loads_lie_on_the_curve_and_snow_on_a_level_line():
    pressure = plain_view(semicircle([line("AB", -7, "local_y"), point("AB", {"x": 3}, fy=-2, axes="local")]))
    for layer in strokes(pressure, "load"):
        assert radii(layer.pairs) == approx(RADIUS, abs=1e-3)
    tail = strokes(pressure, "load", 2.0)[0].pairs[0, 0]
    assert (*tail[:2], *(tail[2:] / np.hypot(*tail[2:]))) == approx((3, 4, 0.6, 0.8))
    (arrows,) = strokes(plain_view(semicircle([line("AB", -7, projected=True)])), "load", 1.1)
    assert arrows.pairs[..., 1] == approx(RADIUS)
    assert np.ptp(np.diff(np.unique(arrows.pairs[..., 0].round(6)))) < 1e-5
    assert radii(strokes(plain_view(semicircle([heat("AB", uniform=9)])), "load")[0].pairs) == approx(RADIUS)


def test_the_rise_is_dimensioned():
    drawing = plain_view(Annotations(dimensions=True, node_names=False).saved_in(semicircle()))
    assert texts(drawing, "muted") == ["5 m"] * 3


def test_picking_follows_the_curve_and_not_its_chord():
    drawing, rib = plain_view(semicircle()), Item("member", "AB")
    assert item_at(drawing, CAMERA, CAMERA.pixel((3, 4))) == rib
    assert item_at(drawing, CAMERA, CAMERA.pixel((0, 0))) is None
    assert rib not in items_in_box(drawing, CAMERA, CAMERA.pixel((-6, -1)), CAMERA.pixel((6, 4)))
    assert rib in items_in_box(drawing, CAMERA, CAMERA.pixel((-6, -1)), CAMERA.pixel((6, 6)))
    assert items_in_box(drawing, CAMERA, CAMERA.pixel((1, 4)), CAMERA.pixel((-1, 6))) == {rib}


def test_snapping_gives_exact_points_of_the_curve():
    frame, grid = Frame(semicircle()), Grid(1.0, 5)
    found = snap(frame, CAMERA, (3.1, 3.95), grid)
    assert (found.member, found.point, found.at) == ("AB", approx((3, 4)), approx(5 * (math.pi - math.acos(0.6))))
    assert snap(frame, CAMERA, (0.1, 5.05), grid)[:2] == ("midpoint", approx((0, 5)))
    assert snap(frame, CAMERA, (1.1, 0), grid).kind == "grid"
    assert snap_typed(frame, (2.5, 4.33)).point == (2.5, approx(math.sqrt(18.75), abs=1e-12))


def test_an_influence_line_stands_on_the_arch_and_reads_by_plan_distance():
    model = semicircle(inextensible=True)
    outcome = outcome_of(model, mode="influence", effect=parse_effect(model, "fx@A"))
    assert texts(outcome.above, "influence") == [f"{1 / math.pi:.4g}"]
    assert radii(strokes(outcome.above, "influence", 7)[0].pairs) == approx(RADIUS)
    reading = reading_at(outcome, Display(model), Point("AB", 5 * (math.pi - math.acos(0.6))))
    assert reading.lines == ("Load at 8 m", f"fx\t{0.64 / math.pi:.4g} kN per kN")


@pytest.mark.parametrize("releases", [{}, {"start": ["V"]}, {"start": ["N"], "end": ["N"]}])
def test_a_curve_sways_as_a_rigid_body(releases):
    supports = ("fixed", "fixed") if "end" in releases else ("pin", "pin") if releases else ("roller", "roller")
    model = semicircle(supports=supports, releases=releases | ({"end": ["V"]} if releases == {"start": ["V"]} else {}))
    outcome = Study(model).outcome(Wishes("dead"))
    layer = strokes(outcome.above, "problem", 2.2)[0]
    points, sway = layer.pairs[:, 0, :2], layer.sway[:, 0]
    assert len(points) > 50 and np.abs(sway).max() > 0.1
    assert ((points - points[0]) * (sway - sway[0])).sum(axis=1) == approx(0, abs=1e-9)
    if releases:
        # The tangent at A is upright.
        assert sway[0, 0 if "end" in releases else 1] == approx(0, abs=1e-9)


def test_a_curve_has_values_in_place_of_polynomials():
    model = semicircle([point("AB", {"x": 0}, fy=-10)], ("pin", "roller"))
    lines = equations(outcome_of(model).state, 0, Display(model))
    crown = lines.index("s = 7.854 at (0, 5), θ = 0°")
    assert lines[crown + 1] == "   N 0,  V 5 | −5,  M 25"
    assert "x²" not in "".join(lines)


def test_a_cable_is_thin_kinked_at_its_load_and_coloured_for_tension():
    cable = {"type": "cable", "inextensible": True, "cable": {"through": [4, -3], "case": "dead"}}
    model = sketch({"A": (0, 0), "B": (8, 0)}, {"AB": cable}, {"A": "pin", "B": "pin"}, [point("AB", {"x": 4}, fy=-12)])
    drawing = outcome_of(model, "N").over(plain_view(model))
    points = strokes(drawing, "member", 1.1)[0].pairs.reshape(-1, 4)
    assert points[:, 1] == approx(0.75 * np.abs(points[:, 0] - 4) - 3, abs=1e-7) and points[:, 1].min() == approx(-3)
    assert texts(drawing, "tension") == ["+10"]


@pytest.mark.parametrize("ends", [(3, 4), (3, -4)], ids=["shallow", "overhanging"])
def test_a_projected_load_covers_the_whole_width_of_its_curve(ends):
    (x, y), curve = ends, {"curve": {"shape": "circle", "through": [0, RADIUS]}}
    loads = [line("AB", -2, projected=True)]
    model = sketch({"A": (-x, y), "B": (x, y)}, {"AB": curve}, {"A": "pin", "B": "pin"}, loads)
    drawing = model_drawing(Layout(Frame(model)), Display(model), "dead")
    band = next(layer.corners for layer in drawing.layers if isinstance(layer, Fills) and layer.style.ink == "load")
    assert band[:, 1] == approx(RADIUS)
    assert (band[:, 0].min(), band[:, 0].max()) == approx((-x, x) if y > 0 else (-RADIUS, RADIUS))
