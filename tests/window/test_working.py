"""The Working panel and File > Report, used with the mouse and the keys."""

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtWidgets import QProgressDialog

from structgui.window.working.panel import WorkingPanel
from tests.typeset.reading import lines_of, needs_poppler, text_of
from tests.typeset.test_report import example, propped
from tests.window.user import BEAM, ESC, wait_until


def caught_up(user, panel):
    def idle():
        user.settle()
        return not panel.busy

    wait_until(idle)
    wait_until(idle)
    return panel.found


def opened(user, model=None, method=None):
    if model:
        user.open(model)
    user.menu("View", "Working panel")
    panel = user.window.findChild(WorkingPanel)
    caught_up(user, panel)
    if method:
        user.choose(panel.choices.method, method)
        caught_up(user, panel)
    return panel


def written(user, path):
    wait_until(lambda: path.exists() and not user.window.findChildren(QProgressDialog))
    return path


def tick(user, ticks, text):
    (item,) = ticks.findItems(text, Qt.MatchFlag.MatchStartsWith)
    ticks.setFocus()
    ticks.setCurrentItem(item)
    user.press("Space")


def test_it_follows_edits_and_undo(user):
    panel = opened(user)
    assert "Draw a member" in panel.view.message
    user.canvas.setFocus()
    user.type(BEAM)
    assert caught_up(user, panel).result["reactions"]["A"]["fy"] == pytest.approx(5)
    user.type(f"l1.5,0\n{ESC}{ESC}")
    assert caught_up(user, panel).result["reactions"]["A"]["fy"] == pytest.approx(12.5)
    user.press("Ctrl+Z")
    assert not panel.found or panel.request.model is user.model
    assert caught_up(user, panel).result["reactions"]["A"]["fy"] == pytest.approx(5)


def test_a_step_lights_its_joint_until_the_panel_is_folded(user):
    panel = opened(user, example("roof-truss"), "Method of joints")
    while panel.view.current < 0 or panel.view.steps[panel.view.current].title != "Joint E":
        user.click_on(user.control("Next step"))
    assert ("node", "E") in {(item.kind, item.name) for item in user.canvas.sheet.spotlight.items}
    assert user.labels("reaction") == []
    user.press("Ctrl+0")
    assert user.labels("reaction") == ["8 kip", "8 kip"]


def test_the_users_redundant_gives_the_released_structure_on_the_canvas(user):
    panel = opened(user, propped().build(), "Consistent deformations")
    user.fill(panel.choices.redundants, "mz@A\n")
    assert caught_up(user, panel).result["reactions"]["A"]["mz"] == pytest.approx(96)
    user.click_on(panel.view.viewport(), QPoint(30, 20))
    assert "released structure" in user.legend()
    user.fill(panel.choices.redundants, "fy@Z\n")
    assert caught_up(user, panel) is None
    assert "Z" in panel.view.message
    assert "released structure" not in user.legend()


def test_a_method_that_does_not_apply_names_those_that_do(user):
    panel = opened(user, propped().build(), "Method of joints")
    assert "does not apply" in panel.view.message
    assert "Moment distribution" in panel.view.message


def test_a_method_that_finds_one_value_follows_the_selection(user):
    panel = opened(user, example("pratt-bridge"), "Method of sections")
    user.click((2, 0))
    # 150 kN at the support, and a diagonal that rises 3 in 4.
    assert caught_up(user, panel).result["value"] == pytest.approx(200)


def test_practice_hides_the_results_until_they_are_found(user):
    user.type(BEAM)
    panel = opened(user)
    user.click_on(panel.practising)
    assert "5 kN" not in user.labels("reaction")
    user.window.inspector.refresh()
    assert user.window.inspector.summary is None
    quiz = panel.quiz
    first = quiz.practice.question
    assert abs(first.value) == pytest.approx(5)
    user.type(f"{-first.value}\n")
    assert (quiz.reply.text(), quiz.practice.question) == ("The size is right. Check the sign.", first)
    user.fill(quiz.field, "five\n")
    assert quiz.practice.question == first
    user.fill(quiz.field, f"{first.value * 1000} N\n")
    assert quiz.reply.text().startswith("Right")
    user.click_on(user.control("Show it"))
    assert quiz.score.text().startswith("Result 3 of")
    assert quiz.score.text().endswith("1 found")
    user.click_on(panel.practising)
    assert panel.view.steps == panel.found.steps
    user.window.inspector.refresh()
    assert user.window.inspector.summary is not None


def test_it_can_stand_beside_the_drawing(user):
    panel = opened(user, propped().build())
    below = panel.view.height()
    user.click_on(user.control("Move the working"))
    assert caught_up(user, panel).result["reactions"]["B"]["fy"] == pytest.approx(36)
    assert panel.view.height() > below + 150
    assert user.window.drawer.folded


def test_export_writes_the_working_on_show(user, home):
    opened(user, propped().build(), "Moment distribution")
    user.prompts.answers.append(home / "beam.md")
    user.click_on(user.control("Export…"))
    assert written(user, home / "beam.md").read_text("utf-8").startswith("# Moment distribution")


@needs_poppler
def test_the_report_has_what_is_ticked_and_the_working_on_show(user, home):
    opened(user, propped().build(), "Moment distribution")
    user.press("Ctrl+P")
    dialog = user.dialog()
    tick(user, dialog.diagrams, "Deflected shape")
    tick(user, dialog.workings, "Slope")
    user.fill(dialog.effects, "fy@Z\n")
    assert "Z" in dialog.error.text()
    user.prompts.answers.append(home / "beam.pdf")
    user.fill(dialog.effects, "fy@B, M@AB:0\n")
    lines = lines_of(written(user, home / "beam.pdf"))
    assert {"Working: Moment distribution", "Influence line of fy@B", "Influence line of M@AB:0"} <= set(lines)
    assert "Working: Slope" in text_of(home / "beam.pdf")
    assert "Deflected shape" not in lines
    assert user.message() == "Wrote beam.pdf"


def test_a_report_of_a_mechanism_says_why_there_is_none(user, home):
    user.open(example("unstable"))
    user.press("Ctrl+P")
    user.dialog()
    user.prompts.answers.append(home / "none.pdf")
    user.press("Return")
    wait_until(lambda: any("was not written" in text and "unstable" in text for text in user.prompts.seen))
    assert not (home / "none.pdf").exists()


@pytest.mark.parametrize("mode", ["plastic", "moving", "buckling"])
def test_practice_hides_the_panels_of_the_other_analyses_too(user, mode):
    panel = opened(user, example("17-plastic-portal"))
    user.workspace.wish(mode=mode)
    user.settle()
    assert user.window.inspector.summary is not None
    user.click_on(panel.practising)
    user.settle()
    assert user.window.inspector.summary is None
