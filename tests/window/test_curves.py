"""Drawing and shaping arches and cables in the window."""

import pytest
from pytest import approx

from solvers.model.loads import AtX, LineLoad, PointLoad
from solvers.model.parts import Cable, Curve
from structgui.drawing.tables.result_tables import result_tables
from tests.solvers.sketches import in_line, point, sketch
from tests.window.user import ESC, wait_until


@pytest.fixture
def arch(user):
    """A parabola on two pins, of span 10 and rise 3."""
    user.type("c")
    user.choose(user.control("Shape", user.window.toolbox), "parabola")
    user.type("0,0\n10,0\n@0,3\ns")
    user.choose(user.control("Kind"), "pin")
    user.type("0,0\n10,0\n")
    return user


def test_a_three_hinged_arch_from_the_keyboard(arch):
    assert arch.model.members["AB"].curve == Curve("parabola", (5, 3))
    arch.type("h5,0\nl2.5,0\n")
    assert arch.loads == (PointLoad("AC", AtX(2.5), fy=-10),)
    assert arch.labels("M") == ["9.375", "−3.125"]


def test_the_mouse_draws_by_three_clicks_or_a_dragged_rise(user):
    user.type("c")
    user.click((0, 0), (4, 0), (2, 2))
    user.click((6, 0))
    user.drag((10, 0), (8, -1))
    assert [m.curve for m in user.model.members.values()] == [Curve("circle", (2, 2)), Curve("circle", (8, -1))]
    user.type("0,5\n4,5\n9,5\n")
    assert "No circle runs through those three points" in user.message()
    user.type(ESC)
    assert (user.window.toolbox.tool.name, len(user.model.members)) == ("Curve", 2)


def test_dragging_the_crown_is_live_and_one_undo_step(arch):
    arch.type("l")
    arch.choose(arch.control("Direction"), "down, on plan")
    arch.drag((0, 0), (10, 0))
    assert arch.loads == (LineLoad("AB", "y", -5, projected=True),)
    arch.type(ESC + ESC)
    arch.settle()
    before = arch.model
    arch.click((2, 1.92))
    with arch.dragging((5, 3), (5.3, 2)):
        wait_until(lambda: arch.model.members["AB"].curve.through == (5, 2))
        assert arch.settle().state.reactions[0, 0] == approx(5 * 10**2 / (8 * 2), rel=0.02)
    assert arch.model.nodes == before.nodes
    arch.press("Ctrl+Z")
    assert arch.model is before


def test_a_line_load_is_dragged_across_a_hinge_and_not_along_the_tie(arch):
    arch.type(f"h5,3\nm0,0\n10,0\n{ESC}l")
    arch.settle()
    arch.drag((0, 0), (8, 1.92))
    assert arch.loads == (LineLoad("AC", "y", -5), LineLoad("CB", "y", -5, end=AtX(8)))


def test_a_cable_is_drawn_loaded_and_dragged_to_a_new_sag(user):
    user.type("c")
    user.choose(user.control("Shape", user.window.toolbox), "cable")
    user.type("0,0\n8,0\n@0,-2\ns")
    user.choose(user.control("Kind"), "pin")
    user.type("0,0\n8,0\nl4,-2\nn")
    assert user.settle().state.reactions[1, 0] == approx(10)
    user.click((2, -1))
    assert "Cable AB cannot be split" in user.message() and len(user.model.nodes) == 2
    user.type(ESC)
    user.click((2, -1))
    user.drag((4, -2), (4, -1))
    assert user.model.members["AB"].cable == Cable(through=(4, -1), case="dead")
    assert user.settle().state.reactions[1, 0] == approx(20)


def test_the_handle_of_a_cable_is_the_point_that_it_hangs_through(user):
    cable = {"type": "cable", "inextensible": True, "cable": {"through": [2, -2], "case": "dead"}}
    user.open(sketch(in_line(0, 8), {"AB": cable}, {"A": "pin", "B": "pin"}, [point("AB", {"x": 2}, fy=-8)]))
    user.click((5, -1))
    user.drag((2, -2), (2, -3))
    assert user.model.members["AB"].cable == Cable(through=(2, -3), case="dead")


def test_the_results_list_each_cable(user):
    cable = {"type": "cable", "inextensible": True, "cable": {"length": 10}}
    user.open(sketch(in_line(0, 8), {"AB": cable}, {"A": "pin", "B": "pin"}, [point("AB", 5, fy=-6)]))
    table = result_tables(user.settle(), user.window.workspace.display)["Cables"]()
    assert [column.text(0) for column in table.columns] == ["AB", "4", "3", "10", "10"]


def test_the_kept_paper_is_what_a_fresh_painting_gives(arch):
    sheet = arch.canvas.sheet

    def pictures():
        """Before the paper is kept, and after."""
        for _ in range(3):
            sheet._pictured = ()
            yield arch.canvas.viewport().grab().toImage()

    seen = []
    for change in (lambda: None, lambda: arch.canvas.look(arch.canvas.camera.panned(7, 3)), arch.window.toggle_grid):
        change()
        arch.settle()
        kept = list(pictures())[-1]
        sheet._grounded = ()
        assert next(pictures()) == kept and kept not in seen
        seen.append(kept)
