"""The derivatives of a cable's shape against central differences, and the reuse of the frame that holds the cables."""

import math

import numpy as np
import pytest
from msgspec.structs import replace
from pytest import approx

from solvers.cables.analysis import analysis_of
from solvers.cables.loads import Hung, LoadedCable, Spot, Spread
from solvers.cables.marching import march
from solvers.cables.response import flexibility, response
from tests.solvers.cables.test_cables import cable, model
from tests.solvers.sketches import line, on_node

START, END = Spot(0.0), Spot(math.inf)


def loads_of(kind, heading):
    def by_x(run):
        return Spot(heading * run, True)

    return {
        "weight": Spread(START, END, (0.2, 0.2), -1j),
        "snow": Spread(START, END, (-0.5, -0.5), 1j, projected=True),
        "wind": Spread(Spot(5.0), END, (0.1, 0.3), 1.0, projected=True),
        "drift": Spread(by_x(8), by_x(31), (-0.2, -0.9), 1j, projected=True),
        "ice": Spread(by_x(4), by_x(22), (-0.4, -0.1), 1j),
        "pressure": Spread(START, END, (-0.3, -0.1), 1j, local=True),
        "drag": Spread(Spot(9.0), Spot(30.0), (0.2, 0.2), 1.0, local=True),
        "trolley": Hung(by_x(17), 1 - 6j, False),
        "sheave": Hung(Spot(26.0), 1 - 4j, True),
        "hook": Hung(by_x(12), -3j, True),
    }[kind]


KINDS = ["weight", "snow", "wind", "drift", "ice", "pressure", "drag", "trolley", "sheave", "hook"]


def rope(kinds, heading):
    loads = [loads_of(kind, heading) for kind in kinds]
    points, lines = ([load for load in loads if isinstance(load, sort)] for sort in (Hung, Spread))
    return LoadedCable("AB", 0j, heading * 40 + 3j, 2e3, 5e-4, 1e-3, 0.4, points, lines)


def differences(loaded, given):
    def far_end(pull_x, pull_y, length, x):
        found = march(loaded, complex(pull_x, pull_y), length, x, 1e-9, 20 * loaded.heading)
        return np.array([found.reach.real, found.reach.imag, found.end_pull.real, found.end_pull.imag, found.height])

    return np.transpose([(far_end(*given + nudge) - far_end(*given - nudge)) / 2e-5 for nudge in 1e-5 * np.eye(4)])


@pytest.mark.parametrize("heading", [1, -1])
@pytest.mark.parametrize("kinds", [[], *([kind] for kind in KINDS), KINDS, ["snow", "snow"]], ids=" ".join)
def test_the_response_is_the_derivative_of_the_shape(kinds, heading):
    loaded, given = rope(kinds, heading), np.array([heading * 45.0, -14.0, 44.0, 0.3])
    found = march(loaded, complex(*given[:2]), given[2], given[3], 1e-9, 20 * heading)
    expected = differences(loaded, given)
    assert response(loaded, found, given[2], 1e-9) == approx(expected, abs=1e-5)
    if not loaded.follows_shape:
        assert flexibility(loaded, found, given[2], 1e-9) == approx(expected[:2, :2], abs=1e-7)


def mast(sag=2.0, push=1.0, top=12.0):
    nodes = {"A": (0, 0), "B": (0, top), "C": (30, 10)}
    members = {"AB": {}, "BC": cable(through=[15, 11 - sag])}
    loads = [line("BC", -0.4, projected=True), on_node("B", fx=push)]
    return model(nodes, members, {"A": "fixed", "C": "pin"}, loads)


def backwards(original, group):
    return replace(original, **{group: dict(reversed(getattr(original, group).items()))})


@pytest.mark.parametrize(
    ("changed", "reused"),
    [
        (mast(sag=3.0), True),
        (mast(push=-2.0), False),
        (mast(top=13.0), False),
        (backwards(mast(), "nodes"), False),
        (backwards(mast(), "members"), False),
    ],
)
def test_the_frame_is_used_again_only_if_cables_alone_have_changed(changed, reused):
    first = analysis_of(mast())
    first.solve()
    second = analysis_of(changed, earlier=first.bare)
    assert (second.bare is first.bare) == reused
    assert second.solve().to_dict() == analysis_of(changed).solve().to_dict()
