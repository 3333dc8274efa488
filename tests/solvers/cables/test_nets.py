"""Random nets of cables and posts always reach an equilibrium, and it holds in the displaced shape."""

from math import dist

import numpy as np
import pytest
from pytest import approx

import structgui
from tests.solvers.cables.test_cables import EA, cable, facts, model, span
from tests.solvers.sketches import EI, line, on_node, point


def random_net(seed):
    """Free joints, each hung from two or three others or from the tops of posts."""
    rng = np.random.default_rng(seed)
    nodes = {"A": (0, 0), "B": (0, 20), "C": (60, 0), "D": (60, rng.uniform(12, 30)), "E": (rng.uniform(10, 50), 40)}
    members, loads = {"AB": {}, "CD": {}}, []
    for name in "FGH"[: rng.integers(1, 4)]:
        others = [other for other in nodes if other not in "AC"]
        nodes[name] = (rng.uniform(5, 55), rng.uniform(0, 18))
        loads.append(on_node(name, fx=rng.uniform(-3, 3), fy=-rng.uniform(1, 9)))
        for other in rng.choice(others, int(rng.integers(2, 4)), replace=False).tolist():
            length = dist(nodes[name], nodes[other]) * (1 + rng.choice([-1e-4, 1e-3, 0.05, 0.4]))
            members[other + name] = cable(length=length)
            if rng.random() < 0.3:
                loads.append(
                    point(other + name, length * rng.uniform(0.1, 0.9), fx=rng.uniform(-1, 1), fy=-rng.uniform(0, 4))
                )
            if rng.random() < 0.2:
                loads.append(line(other + name, -rng.uniform(0, 0.2), projected=bool(rng.random() < 0.5)))
    return model(nodes, members, {"A": "fixed", "C": "fixed", "E": "pin"}, loads, weight=bool(seed % 2))


@pytest.mark.parametrize("seed", range(16))
def test_a_random_net_balances_and_its_unloaded_cables_fit(seed):
    net = random_net(seed)
    result = structgui.solve(net)
    state, frame = result.state, result.state.frame
    places, pulls = frame.xy + state.displacements[:, :2], state.loading.forces[:, :2].copy()
    loaded = {getattr(load, "member", None) for load in net.cases["dead"].loads}
    for row in np.flatnonzero(frame.members.cable):
        name, ends = frame.members.names[row], frame.members.ends[row]
        tensions = state.end_forces[row, :, 0]
        pulls[ends] += frame.members.end_directions[row] * (tensions * [1, -1])[:, None]
        assert result.min(name, "N").value >= 0
        if name not in loaded and not seed % 2:
            strain = dist(*places[ends]) / net.members[name].cable.length - 1
            assert tensions == approx(EA * max(strain, 0), abs=1e-6)
    assert pulls[5:] == approx(0, abs=1e-6)


@pytest.mark.parametrize("seed", range(24))
def test_loads_by_x_hang_in_the_shape_of_the_beams_moment(seed):
    rng = np.random.default_rng(seed)
    run, rise, share = rng.uniform(5, 80), rng.uniform(-40, 40), rng.uniform(0.1, 0.9)
    sag, w = run * 10 ** rng.uniform(-2.3, 0.3), rng.uniform(0, 3) * (seed % 2)
    places, weights = run * rng.uniform(0.02, 0.98, 3), rng.uniform(1, 50, 3)
    loads = [point("AB", {"x": x}, fy=-weight) for x, weight in zip(places, weights, strict=True)]
    loads.append(line("AB", -w, projected=True))
    hung = facts(structgui.solve(span((run, rise), cable(through=[run * share, rise * share - sag]), loads)))
    moment = weights @ np.minimum(places * (1 - share), share * (run - places)) + w * run**2 * share * (1 - share) / 2
    assert hung["H"] == approx(moment / sag, rel=1e-8)
    again = facts(structgui.solve(span((run, rise), cable(length=hung["unstretched_length"]), loads)))
    assert again == approx(hung, rel=1e-7)


@pytest.mark.parametrize("seed", range(30))
def test_a_cable_is_drawn_in_no_further_than_it_takes_to_pass_its_point(seed):
    rng = np.random.default_rng(seed)
    height, run, share, w = rng.uniform([12, 20, 0.3, 0.3], [20, 40, 0.8, 0.8])
    x, fall, sag = run * share, run * rng.uniform(0.4, 0.9), run * rng.uniform(0.005, 0.02)
    members = {"FA": {"inextensible": True}, "AB": cable(through=[x, height - fall * share - sag])}
    nodes = {"F": (0, 0), "A": (0, height), "B": (run, height - fall)}
    mast = model(nodes, members, {"F": "fixed", "B": "pin"}, [line("AB", -w, projected=True)])

    # H times the sag below the moved chord is a simple beam's moment. The least root is the first to be met.
    level = np.polynomial.Polynomial([0, 1])
    sway = level * height**3 / (3 * EI)
    sag_by_span = (fall * share + sag) * (run - sway) - fall * (x - sway)
    roots = (level * sag_by_span - w * (x - sway) * (run - x) / 2 * (run - sway)).roots()
    assert facts(structgui.solve(mast))["H"] == approx(roots[roots > 0].min(), rel=1e-9)


@pytest.mark.parametrize(
    ("top", "end", "through", "at"), [(5.9, (12.5, 6.5), (6, 6), 7), (15.5, (54, 17), (43, 16), 8)]
)
def test_a_slack_guy_does_not_let_the_mast_be_dragged_to_the_point(top, end, through, at):
    members = {"FA": {}, "GA": cable(length=1.001 * dist((-8, 0), (0, top))), "AB": cable(through=through)}
    nodes, loads = {"F": (0, 0), "G": (-8, 0), "A": (0, top), "B": end}, [point("AB", {"x": at}, fy=-2)]
    result = structgui.solve(model(nodes, members, dict.fromkeys("FGB", "pin"), loads))
    (x, y), (ax, ay, _) = through, result.displacement("A")
    assert ax == approx(0, abs=0.01 * top)
    sag = np.interp(x, [ax, end[0]], [top + ay, end[1]]) - y
    moment = 2 * (min(x, at) - ax) * (end[0] - max(x, at)) / (end[0] - ax)
    assert facts(result)["H"] == approx(moment / sag, rel=1e-8)
