"""Envelopes and pattern loading, against every pattern solved as a load case of its own."""

import random
from itertools import combinations

import numpy as np
import pytest
from pytest import approx

import structgui
from solvers.linear import system
from solvers.linear.state import DIAGRAMS
from structgui.project.reader import model_from
from tests.solvers.linear.transforms import reverse, split
from tests.solvers.random_models import FEATURES, random_document, random_model
from tests.solvers.sketches import drawing, in_line, line, point, sketch

SIDES = (("max", 1), ("min", -1))


def place(load):
    return load.get("member") or load["node"]


def every_pattern(document):
    """A result for each combination and each set of places that the live load can stand on."""
    loads = document["cases"]["live"]["loads"]
    places = sorted(set(map(place, loads)))
    patterns = [chosen for count in range(len(places) + 1) for chosen in combinations(places, count)]
    cases = {str(chosen): {"loads": [load for load in loads if place(load) in chosen]} for chosen in patterns}
    factored = {
        f"{name} {chosen}": {str(chosen) if case == "live" else case: factor for case, factor in factors.items()}
        for name, factors in document["combinations"].items()
        for chosen in patterns
    }
    results = structgui.solve_all(model_from(document | {"cases": document["cases"] | cases, "combinations": factored}))
    return {(name, chosen): results[f"{name} {chosen}"] for name in document["combinations"] for chosen in patterns}


def acting_together(result, member, at):
    """N, V, M and the deflection, just before a place and just after it."""
    rows, sides = np.full(2, result.state.frame.members.index[member]), np.array([True, False])
    return [
        dict(zip(DIAGRAMS, values, strict=True))
        for values in zip(
            *(result.state.diagram(quantity).at(rows, np.full(2, at), sides) for quantity in DIAGRAMS), strict=True
        )
    ]


@pytest.mark.parametrize("seed", range(3))
def test_pattern_envelope_is_the_worst_of_all_patterns(seed):
    # With no nodes in line, each member is a span and each loaded node a part of its own.
    document = random_document(seed, FEATURES - {"nodes in line"}, nodes=4)
    live = document["cases"]["live"]
    places = sorted(set(map(place, live["loads"])))
    kept = random.Random(seed).sample(places, min(4, len(places)))
    live["loads"] = [load for load in live["loads"] if place(load) in kept]
    results = every_pattern(document)
    found = structgui.envelope(model_from(document), pattern="live", at="m0:37%").to_dict()

    def governing(entry):
        return results[entry["case"], tuple(sorted(entry["loaded"]["members"] + entry["loaded"]["nodes"]))]

    for side, sign in SIDES:
        for name, member in found["members"].items():
            for quantity, entry in member[side].items():
                worst = sign * max(sign * getattr(each, side)(name, quantity).value for each in results.values())
                assert entry["value"] == approx(worst, rel=1e-9, abs=1e-11 if quantity == "deflection" else 1e-7)
                assert approx(entry["with"], rel=1e-8, abs=1e-7) in acting_together(governing(entry), name, entry["at"])
        for node, reaction in found["reactions"].items():
            for force, entry in reaction[side].items():
                worst = sign * max(sign * getattr(each.reaction(node), force) for each in results.values())
                assert entry["value"] == approx(worst, rel=1e-9, abs=1e-7)
                assert entry["with"] == approx(governing(entry).reaction(node)._asdict(), rel=1e-9, abs=1e-7)
        worst = sign * max(sign * each.at("m0:37%").M for each in results.values())
        assert found["points"][0][side]["M"]["value"] == approx(worst, rel=1e-9, abs=1e-7)


@pytest.mark.parametrize("seed", range(5))
def test_plain_envelope_names_the_combination_that_governs(seed):
    model, names = random_model(seed), ["ULS", "uplift", "dead"]
    results = {name: structgui.solve(model, name) for name in names}
    for name, member in structgui.envelope(model, case=names).to_dict()["members"].items():
        for side, sign in SIDES:
            for quantity, entry in member[side].items():
                values = {case: getattr(result, side)(name, quantity).value for case, result in results.items()}
                worst = sign * max(sign * value for value in values.values())
                assert [entry["value"], values[entry["case"]]] == approx([worst] * 2, rel=1e-9, abs=1e-9)


def three_spans():
    supports = {"A": "pin", "B": "roller", "C": "roller", "D": "roller"}
    return drawing(in_line(0, 10, 20, 30), "AB BC CD", supports, [line(name, -1) for name in ("AB", "BC", "CD")])


def test_three_equal_spans_give_the_three_moment_coefficients():
    found = structgui.envelope(model_from(three_spans()), pattern="dead").to_dict()
    for entry, value, loaded in [
        (found["members"]["AB"]["max"]["M"], 0.45**2 / 2 * 100, ["AB", "CD"]),
        (found["members"]["BC"]["max"]["M"], 0.075 * 100, ["BC"]),
        (found["members"]["AB"]["min"]["M"], -7 / 60 * 100, ["AB", "BC"]),
        (found["reactions"]["B"]["max"]["fy"], 1.2 * 10, ["AB", "BC"]),
        (found["reactions"]["A"]["min"]["fy"], -0.05 * 10, ["BC"]),
    ]:
        assert (entry["value"], entry["loaded"]["members"]) == (approx(value), loaded)


def test_splitting_a_span_changes_nothing():
    whole = structgui.envelope(model_from(three_spans()), pattern="dead", at="BC:9").to_dict()
    cut = reverse(split(split(three_spans(), "BC", 0.4), "AB", 0.7), "BC")
    parts = structgui.envelope(model_from(cut), pattern="dead", at="BC+:5").to_dict()
    for side, _ in SIDES:
        for quantity in DIAGRAMS:
            assert parts["points"][0][side][quantity]["value"] == approx(whole["points"][0][side][quantity]["value"])
        for node in "ABCD":
            assert parts["reactions"][node][side]["fy"]["value"] == approx(
                whole["reactions"][node][side]["fy"]["value"]
            )


@pytest.mark.parametrize("pattern", [None, "dead"])
def test_a_peak_that_ends_in_a_jump_is_read_on_its_own_side(pattern):
    # The shear falls to zero just at the couple, so rounding may put the peak a hair before the jump.
    for a in np.linspace(1.1, 4.9, 20).tolist():
        loads = [line("AB", -7, to=a), point("AB", a, mz=10), point("AB", 6, mz=-3)]
        found = structgui.envelope(sketch(in_line(0, 6), "AB", {"A": "fixed"}, loads), pattern=pattern).to_dict()
        assert found["members"]["AB"]["max"]["M"]["value"] == approx(7)


def test_all_cases_and_patterns_share_one_factorisation(monkeypatch):
    sizes, factorise = [], system.normal_solver
    monkeypatch.setattr(system, "normal_solver", lambda k, **how: sizes.append(k.shape) or factorise(k, **how))
    monkeypatch.setattr(system, "saddle_solver", lambda *_: pytest.fail("Factorised a second time."))
    model = random_model(1)
    assert list(structgui.solve_all(model)) == ["dead", "live", "imposed", "ULS", "uplift"]
    assert len(sizes) == 1
    structgui.envelope(model, pattern="live").to_dict()
    assert len(sizes) == 2
