import itertools
import random

import numpy as np
import pytest

import structgui
from structgui.project.reader import model_from
from tests.solvers.sketches import EI, drawing, in_line, line, on_node, sketch, truss

SQUARE = {"A": (0, 0), "B": (4, 0), "C": (4, 3), "D": (0, 3)}
LIFTS = {"fix": ["uy"], "lift_off": True}


def braced(*loads, only="tension", **keys):
    members = {"AD": {}, "DC": {}, "BC": {}, "AC": {"only": only}, "BD": {"only": only}}
    return truss(SQUARE, members, {"A": "pin", "B": "pin"}, loads, **keys)


def forces(result):
    return [result.at(f"{name}:50%").N for name in ("AC", "BD")]


@pytest.mark.parametrize(
    ("only", "push", "wanted"), [("tension", 8, [10, 0]), ("tension", -8, [0, 10]), ("compression", 8, [0, -10])]
)
def test_the_diagonal_with_the_wrong_sign_drops_out(only, push, wanted):
    assert forces(structgui.solve(braced(on_node("D", fx=push), only=only))) == pytest.approx(wanted, abs=1e-9)


def test_a_diagonal_comes_back_once_the_other_has_gone():
    """The weight compresses both at first."""
    result = structgui.solve(braced(on_node("D", fx=0.08, fy=-500), on_node("C", fy=-500)))
    assert forces(result) == pytest.approx([0.1, 0], abs=1e-8)
    assert "bar BD slack" in result.warnings[0]


def test_a_state_that_leaves_a_mechanism_is_refused():
    with pytest.raises(structgui.UnstableError, match="with bar AC slack, nothing holds nodes") as error:
        structgui.solve(
            truss(
                SQUARE,
                {"AD": {}, "DC": {}, "BC": {}, "AC": {"only": "tension"}},
                {"A": "pin", "B": "pin"},
                [on_node("D", fx=-1)],
            )
        )
    assert set(error.value.items) == {"C", "D", "AC"}


def test_a_node_with_no_member_that_lifts_off_is_unstable():
    supports = {"A": "fixed", "C": {"fix": ["ux", "uy", "rz"], "lift_off": True}}
    with pytest.raises(structgui.UnstableError, match="nothing holds node C"):
        structgui.solve(sketch(in_line(0, 6, 10), "AB", supports, [on_node("C", fy=5)]))


@pytest.mark.parametrize("far_end", [LIFTS, {"springs": {"uy": 900}, "lift_off": True}])
def test_an_unloaded_span_lifts_off(far_end):
    result = structgui.solve(
        sketch(in_line(0, 6, 10), "AB BC", {"A": "pin", "B": LIFTS, "C": far_end}, [line("AB", -10)])
    )
    assert [result.reaction(node).fy for node in "ABC"] == pytest.approx([30, 30, 0], abs=1e-9)
    assert result.displacement("C").uy == pytest.approx(4 * 10 * 6**3 / (24 * EI))


def test_a_beam_that_tips_over_is_refused():
    with pytest.raises(structgui.UnstableError, match="support A lifted off"):
        structgui.solve(sketch(in_line(0, 6, 10), "AB BC", {"A": LIFTS, "B": "pin"}, [on_node("C", fy=-1)]))


@pytest.mark.parametrize("seed", range(8))
def test_a_beam_on_many_supports_finds_the_one_admissible_set(seed):
    dice, nodes = random.Random(seed), in_line(0, 3, 7, 9, 14, 16)
    loads = [line(name, dice.uniform(-10, 5)) for name in ("AB", "BC", "CD", "DE", "EF")]

    def solved(supports):
        return structgui.solve(sketch(nodes, "AB BC CD DE EF", {"A": "fixed", **supports}, loads))

    admissible = []
    for count in range(6):
        for held in itertools.combinations("BCDEF", count):
            result = solved(dict.fromkeys(held, "roller"))
            if all((result.reaction(n).fy if n in held else result.displacement(n).uy) > 0 for n in "BCDEF"):
                admissible.append(result.end_forces)
    (wanted,) = admissible
    assert solved(dict.fromkeys("BCDEF", LIFTS)).end_forces == pytest.approx(wanted, abs=1e-8)


def test_an_envelope_takes_each_combination_whole():
    model = braced(on_node("D", fx=8), combinations={"east": {"dead": 1}, "west": {"dead": -1}})
    found = structgui.envelope(model).to_dict()["members"]["AC"]
    assert (found["min"]["N"]["value"], found["max"]["N"]["value"]) == pytest.approx((0, 10), abs=1e-9)


def test_a_slack_bar_neither_buckles_nor_stiffens():
    loads = [on_node("D", fx=8, fy=-300), on_node("C", fy=-300)]
    without = model_from(drawing(SQUARE, "AD DC BC AC", {"A": "pin", "B": "pin"}, loads, every={"type": "truss"}))
    assert structgui.buckling(braced(*loads)).factors == pytest.approx(structgui.buckling(without).factors, rel=1e-6)
    first, second = (structgui.solve(m, second_order=True).displacement("D").ux for m in (braced(*loads), without))
    assert first == pytest.approx(second, rel=1e-8) and not np.isclose(
        first, structgui.solve(without).displacement("D").ux, rtol=1e-4
    )


@pytest.mark.parametrize(
    "analyse",
    [
        lambda model: structgui.influence(model, effect="N@AC"),
        lambda model: structgui.moving(model, vehicle="LM1"),
        lambda model: structgui.envelope(model, pattern="dead"),
        structgui.plastic,
    ],
)
def test_what_adds_results_together_is_refused(analyse):
    with pytest.raises(structgui.NoAnswerError, match=r"needs a linear structure.*one-way bars AC and BD"):
        analyse(braced(on_node("D", fx=8)))


def test_only_a_bar_can_be_one_way():
    with pytest.raises(structgui.InputError, match="Member AB takes only tension, which is for a straight truss"):
        structgui.solve(sketch(in_line(0, 4), {"AB": {"only": "tension"}}, {"A": "fixed"}))


def test_slender_ties_neither_buckle_under_their_weight_nor_flap():
    def bay(**rod):
        members = {"AD": {}, "DC": {}, "BC": {}} | {
            name: {"only": "tension", "section": "rod"} for name in ("AC", "BD")
        }
        cases = {"dead": {"self_weight": True, "loads": [on_node("D", fx=8, fy=-50)]}}
        return truss(SQUARE, members, {"A": "pin", "B": "pin"}, sections={"rod": {"A": 1e-4, **rod}}, cases=cases)

    bending, straight = bay(I=1e-9), bay()
    assert structgui.buckling(bending).factors == pytest.approx(structgui.buckling(straight).factors, rel=1e-3)
    assert structgui.modal(bending).frequencies == pytest.approx(structgui.modal(straight).frequencies)
    assert structgui.solve(bending, second_order=True).amplification["displacement"] == pytest.approx(1, abs=0.02)


def test_an_envelope_gives_every_cases_warnings_with_its_name():
    combinations = {"left": {"dead": -1}, "right": {"dead": 1}, "storm": {"dead": 1e5}}
    warnings = structgui.envelope(braced(on_node("D", fx=8), combinations=combinations)).warnings
    assert warnings[:2] == [
        "Under left: Solved with bar AC slack. Results do not add or reverse.",
        "Under right and storm: Solved with bar BD slack. Results do not add or reverse.",
    ]
    assert len(warnings) == 3 and warnings[2].startswith("Under storm: ") and "too large" in warnings[2]
