"""The one background thread that solves. A newer request replaces a waiting one and cancels a running one."""

from __future__ import annotations

import threading
import time
from functools import partial
from typing import TYPE_CHECKING, NamedTuple

from PySide6.QtCore import QObject, Qt, QTimer, Signal, Slot

from solvers.errors import Note
from solvers.progress import watched_by
from structgui.drawing.layout import Layout
from structgui.drawing.outcome import Outcome, Wishes
from structgui.window.failures import log_failure

if TYPE_CHECKING:
    from structgui.drawing.study import Study

_PROGRESS_INTERVAL = 0.1


class _Request(NamedTuple):
    number: int
    layout: Layout
    wishes: Wishes


class _Superseded(Exception):
    pass


class BackgroundSolver(QObject):
    """Only the newest request is answered. A model and its arrays never change, so they need no lock."""

    answered = Signal(object)
    progressed = Signal(float)
    _finished = Signal(int, object)

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self._newest = 0
        self._waiting: _Request | None = None
        self._closing = False
        self._wake = threading.Condition()
        self._last_report = 0.0
        self._study: Study | None = None
        self._finished.connect(self._deliver, Qt.ConnectionType.QueuedConnection)
        self._starter = QTimer(self, singleShot=True)
        self._starter.timeout.connect(self._start)
        self._thread = threading.Thread(target=self._work, name="solver", daemon=True)
        self._thread.start()

    def request(self, layout: Layout, wishes: Wishes) -> None:
        with self._wake:
            self._newest += 1
            self._waiting = _Request(self._newest, layout, wishes)
        # Once the window has dealt with this event: two threads that take turns at Python slow each other down.
        self._starter.start()

    @Slot()
    def _start(self) -> None:
        with self._wake:
            self._wake.notify()

    def cancel(self) -> None:
        with self._wake:
            self._newest += 1
            self._waiting = None

    def close(self) -> None:
        self.cancel()
        with self._wake:
            self._closing = True
            self._wake.notify()
        self._thread.join()

    @Slot(int, object)
    def _deliver(self, number: int, outcome: Outcome) -> None:
        if number == self._newest:
            self.answered.emit(outcome)

    def _work(self) -> None:
        while request := self._next():
            try:
                with watched_by(partial(self._watch, request.number)):
                    self._finished.emit(request.number, self._answer(request))
            except _Superseded:
                pass
            except Exception as error:
                self._study = None
                self._finished.emit(request.number, _failure(request, error))
        # A factorisation must be freed by the thread that made it.
        self._study = None

    def _next(self) -> _Request | None:
        with self._wake:
            self._wake.wait_for(lambda: self._waiting or self._closing)
            request, self._waiting = self._waiting, None
            return request

    def _answer(self, request: _Request) -> Outcome:
        # Imported here, so that SciPy loads on this thread and not before the window appears.
        from structgui.drawing.study import Study

        model = request.layout.frame.model
        if self._study is None or self._study.model is not model:
            self._study = Study(model, request.layout, self._study)
        return self._study.outcome(request.wishes)

    def _watch(self, number: int, done: float | None) -> None:
        if number != self._newest:
            raise _Superseded
        if done is not None and time.monotonic() - self._last_report > _PROGRESS_INTERVAL:
            self._last_report = time.monotonic()
            self.progressed.emit(done)


def _failure(request: _Request, error: Exception) -> Outcome:
    message = log_failure("The analysis failed", error)
    outcome = Outcome(
        request.layout.frame.model, request.wishes, "problem", "Analysis failed", problems=[Note(message)]
    )
    outcome.above.note(message, "problem")
    return outcome
