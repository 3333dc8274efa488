"""Second order, buckling, vibration and one-way parts in the report, against closed forms."""

import json
import math
from dataclasses import replace

import pytest

import structgui
from solvers.nonlinear.p_delta import moment_of_axial_forces, moment_of_moving
from solvers.nonlinear.second_order import SecondOrderAnalysis
from structgui.cli.main import run
from tests.typeset.reading import lines_of, needs_poppler, text_of
from tests.typeset.test_report import SPACE, example

pytestmark = [needs_poppler, pytest.mark.usefixtures("qapp")]
BRIEF = {"show": "none", "table": "none"}


def post(down=500, **units):
    """A cantilever 4 high, with EI = 10,000, EA = 200,000 and a weight of 0.08 per length, pushed aside by 10."""
    column = structgui.Builder(**units)
    column.material("steel", E=2e8, unit_weight=80)
    column.section("post", A=1e-3, I=5e-5)
    column.node("A", 0, 0)
    column.node("B", 0, 4)
    column.member("AB", "A", "B")
    column.support("A", "fixed")
    column.load("node", case="dead", node="B", fy=-down)
    column.load("node", case="wind", node="B", fx=10)
    column.combination("both", {"dead": 1, "wind": 1})
    return column


def row(pdf, label):
    (line,) = (line for line in lines_of(pdf) if line.startswith(label))
    return [float(word.replace("−", "-")) for word in line.removeprefix(label).split()]


def test_second_order_balances_in_the_deflected_shape(pdf):
    structgui.report(post().build(), output=pdf, case="both", second_order=True)
    k = math.sqrt(500 / 1e4)
    base = 10 * math.tan(4 * k) / k
    sway, shortening = (base - 40) / 500, 500 * 4 / 2e5
    assert row(pdf, "Loads 10") == [-500, -40]
    assert row(pdf, "Reactions −10") == pytest.approx([500, base], rel=1e-5)
    assert row(pdf, "From their movement") == pytest.approx([0, 0, -500 * sway + 10 * shortening], rel=1e-5)
    assert row(pdf, "Left out by the theory") == pytest.approx([0, 0, -10 * shortening], rel=1e-5)
    assert {"Sum 0 0 0", f"min M −{base:.4g} kN·m AB 0 −40 {base / 40:.3f}"} <= set(lines_of(pdf))
    assert "balance in the deflected shape" in text_of(pdf)
    assert "second-order effects are not counted" not in text_of(pdf)
    # Under V, M and the deflection. The figures of N and of the loads have nothing dashed.
    assert text_of(pdf).count("order dashed") == 3


def test_the_check_fails_if_the_sway_is_not_carried(pdf, monkeypatch):
    monkeypatch.setattr(SecondOrderAnalysis, "state", lambda self, case: replace(self.first.state(case)))
    structgui.report(post().build(), output=pdf, case="both", second_order=True, **BRIEF)
    assert "do not balance" in text_of(pdf)


@pytest.mark.parametrize("kind", ["plane", "space"])
def test_the_theory_leaves_nothing_out_of_a_flat_frame_that_cannot_stretch(kind):
    frame, up = structgui.Builder(kind=kind), "y" if kind == "plane" else "z"
    frame.material("steel", E=2e8, unit_weight=80)
    frame.section("bar", A=0.01, I=5e-5, **({} if kind == "plane" else {"I_minor": 5e-5, "J": 1e-4}))
    for name, x, height in (("A", 0, 0), ("B", 1, 4), ("C", 6, 5)):
        frame.node(name, *((x, height) if kind == "plane" else (0.6 * x, 0.8 * x, height)))
    frame.member("AB", "A", "B", inextensible=True)
    frame.member("CB", "C", "B", inextensible=True)
    frame.support("A", "fixed")
    frame.support("C", springs={f"u{up}": 900})
    frame.case("dead", self_weight=True)
    frame.load("line", case="dead", member="CB", direction=up, w=[-10, -30])
    frame.load("point", case="dead", member="AB", at=3, **{f"f{up}": -200})
    result = structgui.solve(frame.build(), second_order=True)
    moving = moment_of_moving(result.state, result.first_order.state.loading)
    assert math.hypot(*moving) > 1
    assert moving == pytest.approx(moment_of_axial_forces(result.state), rel=1e-6, abs=1e-8)


@pytest.mark.parametrize("name", ["two-hinged-arch", "releases", "space-building", "tension-bracing", "lift-off"])
def test_other_structures_balance_in_second_order(pdf, name):
    structgui.report(example(name), output=pdf, second_order=True, plastic=False, **BRIEF)
    assert "balance in the deflected shape" in text_of(pdf)
    assert "do not balance" not in text_of(pdf)


def test_buckling_gives_eulers_load_and_the_effective_length(pdf):
    assert structgui.report(post().build(), output=pdf, buckling=True, modes=2, **BRIEF) == []
    euler = math.pi**2 * 1e4 / 8**2
    assert f"The critical factor on dead is {euler / 500:.5g}." in text_of(pdf)
    assert {f"2 {9 * euler / 500:.4g} AB", f"AB −{euler:.4g} 8 2", "Mode 2"} <= set(lines_of(pdf))
    assert "Mode 3" not in lines_of(pdf)
    assert "It does not buckle under case wind" in text_of(pdf)


def test_a_load_past_buckling_is_a_warning_and_has_no_second_order(pdf):
    model = post(down=2000).build()
    with pytest.raises(structgui.NoAnswerError, match="past buckling"):
        structgui.report(model, output=pdf, second_order=True, **BRIEF)
    assert not pdf.exists()
    (warning,) = structgui.report(model, output=pdf, case="dead", buckling=True, **BRIEF)
    assert "buckles before it carries dead" in warning
    assert warning in text_of(pdf)


@pytest.mark.parametrize(("length", "gravity"), [("m", 9.80665), ("ft", 9.80665 / 0.3048)])
def test_vibration_of_a_cantilever(pdf, length, gravity):
    structgui.report(post(length=length).build(), output=pdf, vibration=True, **BRIEF)
    hertz = 1.875104**2 * math.sqrt(1e4 * gravity / 0.08) / 4**2 / (2 * math.pi)
    assert f"1 {hertz:.4g} {1 / hertz:.4g} 61.31 61.31 0 0" in lines_of(pdf)
    assert "that of the members: 0.32 kN in all" in text_of(pdf)


def test_the_command_takes_a_case_as_mass(tmp_path, pdf):
    structgui.save(post().build(), tmp_path / "post.sgui")
    flags = "--mass dead --modes 1 --buckling --second-order --case both --show none"
    assert run(["report", str(tmp_path / "post.sgui"), "-o", str(pdf), *flags.split()]) == 0
    hertz = math.sqrt(3e4 / 4**3 * 9.80665 / (500 + 33 / 140 * 0.32)) / (2 * math.pi)
    assert f"Vibration mode 1: {hertz:.4g} Hz" in text_of(pdf)
    assert "downward loads of dead: 500.3 kN in all" in text_of(pdf)
    assert {"Buckling under both", "Combination both, second order"} <= set(lines_of(pdf))


def test_each_case_and_each_part_of_an_envelope_names_what_is_slack(pdf, tmp_path):
    structgui.save(example("tension-bracing"), file := tmp_path / "braced.sgui")
    envelopes = {"either": {"cases": ["wind", "wind reversed"]}}
    file.write_text(json.dumps({**json.loads(file.read_text("utf-8")), "envelopes": envelopes}), "utf-8")
    assert structgui.report(structgui.load(file), output=pdf, show="none", table="end-forces") == []
    wanted = [
        *("AE A E 5 truss S355 rod tension", "Slack bars: FB and EC.", "AE 40 0 0 40 0 0", "FB 0 0 0 0 0 0"),
        *("Slack bars: AE and BD.", "• wind: Slack bars: FB and EC.", "• wind reversed: Slack bars: AE and BD."),
    ]
    assert [line for line in lines_of(pdf) if line in wanted] == wanted
    assert "Only tension can pass through bars AE, FB, BD and EC." in text_of(pdf)
    assert "so load cases add" not in text_of(pdf)


def test_a_case_that_overturns_alone_does_not_stop_its_combination(pdf):
    beam = structgui.Builder()
    beam.material("steel", E=2e8)
    beam.section("girder", A=0.01, I=2e-4)
    beam.node("A", 0, 0)
    beam.node("B", 8, 0)
    beam.member("AB", "A", "B")
    beam.support("A", "pin")
    beam.support("B", "roller", lift_off=True)
    beam.load("line", case="dead", member="AB", direction="y", w=-12)
    beam.load("line", case="wind", member="AB", direction="y", w=5)
    beam.combination("both", {"dead": 1, "wind": 1})
    (warning,) = structgui.report(beam.build(), output=pdf, buckling=True, show="none")[:1]
    assert warning.startswith("Case wind has no answer on its own.")
    assert {"B 0 28 0", "Nothing is slack or has lifted off."} <= set(lines_of(pdf))
    with pytest.raises(structgui.UnstableError, match="lifted off"):
        structgui.report(beam.build(), output=pdf, case="wind")


@pytest.mark.parametrize(
    ("model", "options", "words"),
    [
        ("slender-frame", {"mass": "snow"}, "snow"),
        ("slender-frame", {"buckling": True, "modes": 0}, "1 to 50 modes"),
        ("guyed-mast", {"second_order": True}, "cables"),
        ("guyed-mast", {"buckling": True}, "cables"),
        ("guyed-mast", {"vibration": True}, "cables"),
        ("balcony", {"second_order": True}, "grillage"),
        ("balcony", {"buckling": True}, "grillage"),
        ("lift-off", {"influence": "fy@B"}, "lift-off at support C"),
    ],
)
def test_what_does_not_apply_is_refused(pdf, model, options, words):
    model = structgui.load(SPACE / "balcony.sgui") if model == "balcony" else example(model)
    with pytest.raises(structgui.StructGUIError, match=words):
        structgui.report(model, output=pdf, **BRIEF, **options)
    assert not pdf.exists()
