"""Dragging, panning and starting, each against bare pyqtgraph doing the least that the job needs.

It runs in a real window, under Xvfb.
"""

import os
import statistics
import subprocess
import sys
import tempfile
import time
from functools import partial

import numpy as np

from tests.benchmarks.frames import by_opensees, frame_model, layout
from tests.benchmarks.solving import SETTINGS
from tests.benchmarks.timing import best_time, report
from tests.screens import virtual_screen

SIZE = (1280, 720)
DRAG_ROUNDS = 21
HANDLES = ("21-two-hinged-arch", "24-guyed-mast")
PAINTED = """
class Watch(QtCore.QObject):
    def eventFilter(self, watched, event):
        if event.type() == QtCore.QEvent.Type.Paint:
            QtCore.QTimer.singleShot(0, lambda: os._exit(0))
        return False
"""
BARE_START = f"""
import os
from PySide6 import QtCore, QtWidgets
import pyqtgraph
{PAINTED}
application = QtWidgets.QApplication([])
view = pyqtgraph.PlotWidget()
view.resize(*{SIZE})
view.viewport().installEventFilter(watch := Watch())
view.show()
application.exec()
"""
OUR_START = """
import os
from structgui.cli.main import main
from structgui.window.workspace import Workspace
Workspace.start_solving = lambda self: os._exit(0)
main()
"""


def settle(window):
    from PySide6.QtCore import QEventLoop
    from PySide6.QtWidgets import QApplication

    while window.workspace.busy:
        QApplication.processEvents(QEventLoop.ProcessEventsFlag.WaitForMoreEvents)
    QApplication.processEvents()


def bare_view(window):
    """The lines that our canvas shows now, as one curve a pen in a view of the same size."""
    import pyqtgraph
    from PySide6.QtTest import QTest

    from structgui.drawing.primitives import Lines

    camera, drawing = window.canvas.camera, window.canvas.sheet.current()
    view = pyqtgraph.GraphicsView(background="w")
    box = pyqtgraph.ViewBox(invertY=True)
    view.setCentralItem(box)
    for layer in drawing.layers:
        if isinstance(layer, Lines) and drawing.span * camera.scale >= layer.style.detail:
            x, y = camera.pixels(layer.pairs, drawing.span).reshape(-1, 2).T
            curve = pyqtgraph.PlotCurveItem(np.ascontiguousarray(x), np.ascontiguousarray(y), connect="pairs", pen="k")
            curve.setSegmentedLineMode("on")
            box.addItem(curve)
    view.resize(window.canvas.size())
    box.setRange(xRange=(0, camera.width), yRange=(0, camera.height), padding=0)
    view.show()
    QTest.qWaitForWindowExposed(view)
    return view, box


def median_time(step, count):
    return statistics.median(best_time(partial(step, index), 1)[0] for index in range(count))


def moving_time(move, viewport):
    from PySide6.QtWidgets import QApplication

    def step(index):
        move(1 if index % 4 < 2 else -1, index % 2)
        viewport.update()
        QApplication.processEvents()

    return median_time(step, 40)


def bare_repaint(window):
    view, box = bare_view(window)
    seconds = moving_time(
        lambda way, zoom: box.scaleBy((1.05**way,) * 2) if zoom else box.translateBy((5 * way, 0)), view.viewport()
    )
    view.close()
    return seconds


def show_moments(window, model):
    window.workspace.document.open(model, None)
    window.workspace.wish(overlays=frozenset("M"))
    settle(window)


def dragging_time(window, point, across=0, down=0):
    """From a mouse move to the repainted answer, to and fro between two places."""
    from PySide6.QtCore import QPoint, Qt
    from PySide6.QtTest import QTest

    canvas = window.canvas
    start = QPoint(*map(round, canvas.camera.pixel(point)))
    QTest.mousePress(canvas.viewport(), Qt.MouseButton.LeftButton, pos=start)

    def step(index):
        before = window.workspace.model
        QTest.mouseMove(canvas.viewport(), start + QPoint(across, down) * (1 + 2 * (index % 2)))
        settle(window)
        assert window.workspace.model != before and canvas.sheet.shows(window.workspace.outcome)

    seconds = median_time(step, 30)
    canvas.drop_gesture()
    QTest.mouseRelease(canvas.viewport(), Qt.MouseButton.LeftButton, pos=start)
    return seconds


def dragging_round(window):
    """The peer, the node, the crown and the sag, one straight after another."""
    show_moments(window, frame_model(10, 20))
    solve = partial(by_opensees, layout(10, 20), 20)
    peer = min(best_time(partial(solve, *setting), 5)[0] for setting in SETTINGS) + bare_repaint(window)
    node = dragging_time(window, window.workspace.model.nodes["n10_20"], across=30)
    return peer, node, *(dragging_time(window, selected_handle(window, name), down=15) for name in HANDLES)


def dragging(window):
    # A shared machine changes speed from one second to the next, so each ratio is taken within a round.
    peer, node, crown, sag = np.transpose([dragging_round(window) for _ in range(DRAG_ROUNDS)])
    for what, ours, theirs, target in (
        ("420 members, mouse move to repainted moments", node, peer, 4),
        ("dragging an arch's crown, against that node", crown, node, 1),
        ("dragging a cable's sag, against that node", sag, node, 1),
    ):
        low, ratio, high = np.percentile(ours / theirs, [25, 50, 75])
        figures = f"{np.median(ours) * 1e3:.1f} ms against {np.median(theirs) * 1e3:.1f} ms, {ratio:.2f}×"
        yield report(what, f"{figures} (quartiles {low:.2f} to {high:.2f}; target {target}×)", ratio <= target)


def selected_handle(window, example):
    import structgui
    from structgui.assets import RESOURCES
    from structgui.project.items import Item
    from structgui.window.tools.dragging import crown_handle

    show_moments(window, model := structgui.load(RESOURCES / "examples" / f"{example}.sgui"))
    name = [name for name, member in model.members.items() if member.curve or member.cable][-1]
    window.workspace.document.select(frozenset([Item("member", name)]))
    settle(window)
    return crown_handle(model, window.workspace.layout_on_show.frame, name)


def panning(window):
    show_moments(window, frame_model(50, 99))
    canvas = window.canvas
    for closer in (1, 8):
        canvas.look(canvas.camera.zoomed(closer, (canvas.width() / 2, canvas.height() / 2)))
        bare = bare_repaint(window)

        def move(way, zoom):
            canvas.look(canvas.camera.zoomed(1.05**way, (400, 300)) if zoom else canvas.camera.panned(5 * way, 0))

        ours = moving_time(move, canvas.viewport())
        figures = f"{ours * 1e3:.1f} ms against {bare * 1e3:.1f} ms, {ours / bare:.1f}× (target 2×)"
        yield report(
            f"9,999 members, pan and zoom {'fitted' if closer == 1 else 'close up'}", figures, ours <= 2 * bare
        )
        canvas.sheet.hurried = False
        print(f"      and once at rest, in full: {best_time(canvas.viewport().repaint, 1)[0] * 1e3:.0f} ms")


def orbiting(window):
    from tests.benchmarks.space import building

    window.workspace.document.open(building(), None)
    window.workspace.wish(overlays=frozenset())
    settle(window)
    bare = bare_repaint(window)
    ours = moving_time(lambda way, _: window.canvas.turn(5 * way, 0), window.canvas.viewport())
    figures = f"{ours * 1e3:.1f} ms against {bare * 1e3:.1f} ms, {ours / bare:.1f}× (target 3×)"
    yield report("8,160 members in space, orbit", figures, ours <= 3 * bare)


def starting():
    times = {BARE_START: [], OUR_START: []}
    for _ in range(7):
        for script, taken in times.items():
            start = time.perf_counter()
            subprocess.run([sys.executable, "-c", script], check=True, timeout=60)
            taken.append(time.perf_counter() - start)
    bare, ours = map(min, times.values())
    return report(
        "start to first paint",
        f"{ours:.2f} s against {bare:.2f} s, {ours / bare:.2f}× (target 1.5×)",
        ours <= 1.5 * bare,
    )


def run():
    with tempfile.TemporaryDirectory() as folder, virtual_screen() as display:
        os.environ.update(DISPLAY=display, QT_QPA_PLATFORM="xcb", XDG_CONFIG_HOME=folder, XDG_DATA_HOME=folder)
        # An installed program has its bytecode, and so has the peer.
        os.environ.update(PYTHONDONTWRITEBYTECODE="", PYTHONPYCACHEPREFIX=folder)
        yield starting()
        # In a process of its own, since Qt ends the process when its screen goes away.
        done = subprocess.run([sys.executable, "-m", __name__], check=False)
        yield done.returncode == 0


def in_a_window():
    from PySide6.QtTest import QTest
    from PySide6.QtWidgets import QApplication

    from structgui.window.main_window import MainWindow
    from structgui.window.start import prepare

    prepare(QApplication([]))
    window = MainWindow()
    window.resize(*SIZE)
    window.show()
    QTest.qWaitForWindowExposed(window)
    verdicts = [*dragging(window), *panning(window), *orbiting(window)]
    window.close()
    return all(verdicts)


if __name__ == "__main__":
    sys.exit(0 if in_a_window() else 1)
