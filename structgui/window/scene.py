"""What the canvas shows, and the pyqtgraph item that paints it."""

import math
import time

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QPainter, QPixmap, QRegion

from solvers.model.places import Point, member_length
from structgui.drawing.camera import Camera
from structgui.drawing.outcome import Outcome
from structgui.drawing.picking import highlight
from structgui.drawing.placement import PlacedLabel
from structgui.drawing.primitives import Drawing, marks
from structgui.drawing.readings import reading_at
from structgui.drawing.snapping import Grid
from structgui.drawing.space.guides import plane_grid, triad, triad_beside, wire_frame
from structgui.drawing.space.layout import SpaceLayout
from structgui.drawing.spotlight import Spotlight
from structgui.drawing.viewpoint import VIEWS, Viewpoint
from structgui.painting.lettering import paint_callout, paint_text
from structgui.painting.painter import Painter, colour
from structgui.window.theme import theme
from structgui.window.workspace import Workspace

STALE_OPACITY = 0.25
_SWINGS_PER_SECOND = 0.55


class SceneItem(pg.GraphicsObject):  # type: ignore[misc]  # pyqtgraph has no types.
    """The still part is kept as a picture; feedback and animation are painted over it."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self.camera = Camera(6.0, 2.0, 50.0, 800.0, 500.0)
        self.grid_on = True
        self.hurried = False
        self.turning: Viewpoint | None = None
        """While a large structure is turned: where its bare members are seen from."""
        self.pins: list[tuple[str, float]] = []
        """Readings that stay: a member, and the share of its length."""
        self.feedback = Drawing()
        self.spotlight: Spotlight | None = None
        self.labels: list[PlacedLabel] = []
        self.labelled: Drawing | None = None
        """The model drawing that `labels` were placed for."""
        self._painted_outcome: Outcome | None = None
        self._picture = QPixmap()
        self._pictured: tuple[object, ...] = ()
        self._ground: QPixmap | None = None
        self._grounded: tuple[object, ...] = ()

    @property
    def grid(self) -> Grid | None:
        return Grid.for_view(self.camera, self._workspace.display.factor("length")) if self.grid_on else None

    @property
    def model_drawing(self) -> Drawing:
        """With cables as they hang, once that is known."""
        outcome = self._workspace.outcome
        return (outcome and outcome.own_model) or self._workspace.drawing

    def current(self) -> Drawing:
        """With what a step of the working lights up."""
        return self.spotlight.over(self.model_drawing, self._solved()) if self.spotlight else self._solved()

    def _solved(self) -> Drawing:
        """The model with its own results and the pinned readings. Never the results of another model."""
        workspace = self._workspace
        if not (outcome := workspace.outcome):
            return workspace.drawing
        drawing = outcome.over(self.model_drawing)
        drawing.span = workspace.layout.span
        for member, share in self.pins:
            if member in workspace.model.members:
                point = Point(member, share * member_length(workspace.model, member))
                drawing.callouts += filter(None, [reading_at(outcome, workspace.display, point)])
        return drawing

    def pictured(self) -> Drawing:
        """For an exported picture."""
        return self.current() + triad_beside(self._workspace.layout)

    def pickable(self) -> Drawing:
        outcome = self._workspace.outcome
        return outcome.above if outcome and outcome.replaces_model else self.model_drawing

    def shows(self, outcome: Outcome | None) -> bool:
        """Whether this is the outcome that was last painted at full strength."""
        return outcome is self._painted_outcome

    def boundingRect(self) -> QRectF:
        return QRectF(0, 0, self.camera.width, self.camera.height)

    def paint(self, painter: QPainter, *_: object) -> None:
        workspace, palette = self._workspace, theme().palette
        density = painter.device().devicePixelRatioF()
        # Compared by identity first, so an unchanged selection or drawing costs nothing.
        state: tuple[object, ...] = (
            self.camera,
            density,
            theme().name,
            self.grid_on,
            tuple(self.pins),
            self.model_drawing,
        )
        state += (workspace.outcome, workspace.last_outcome, workspace.document.selection, self.hurried)
        state += (self.turning, workspace.work_plane, self.spotlight)
        if state != self._pictured:
            self._pictured = state
            self._paint_still(density)
        painter.drawPixmap(QPointF(0, 0), self._picture)
        brush = Painter(painter, self.camera, palette, quick=True)
        if workspace.outcome and workspace.outcome.above.animated:
            phase = math.sin(math.tau * _SWINGS_PER_SECOND * time.monotonic())
            # The numbers of hinges stay clear of what swings past them.
            clear = QRegion(self.boundingRect().toAlignedRect())
            for left, top, right, bottom in (label.box for label in self.labels[:200] if label.centred):
                clear -= QRectF(left, top, right - left, bottom - top).toAlignedRect()
            painter.setClipRegion(clear)
            brush.shapes(workspace.outcome.above, phase=phase, moving_only=True)
            painter.setClipping(False)
        brush.shapes(self.feedback)
        for callout in self.feedback.callouts:
            paint_callout(painter, callout, self.camera, palette)

    def _paint_still(self, density: float) -> None:
        workspace, camera, palette = self._workspace, self.camera, theme().palette
        size = math.ceil(camera.width * density), math.ceil(camera.height * density)
        if size != (self._picture.width(), self._picture.height()):
            self._picture = QPixmap(*size)
        self._picture.setDevicePixelRatio(density)
        with QPainter(self._picture) as painter:
            brush = Painter(painter, camera, palette, quick=True, hurried=self.hurried)
            self._paint_ground(painter, brush, density)
            if self.turning and isinstance(workspace.layout, SpaceLayout):
                brush.shapes(wire_frame(workspace.layout.solid, self.turning))
                return
            old = None if workspace.outcome or self.spotlight else workspace.last_outcome
            if old and not old.replaces_model and old.wishes.viewpoint == workspace.wishes.viewpoint:
                painter.setOpacity(STALE_OPACITY)
                brush.shapes(old.below + old.above, phase=None)
                painter.setOpacity(1.0)
            drawing, self._painted_outcome = self.current(), workspace.outcome
            brush.shapes(highlight(self.pickable(), workspace.document.selection, 0.38))
            brush.shapes(drawing, phase=None)
            self.labels = paint_text(painter, drawing, camera, palette, hurried=self.hurried)
            self.labelled = self.model_drawing

    def _paint_ground(self, painter: QPainter, brush: Painter, density: float) -> None:
        """The paper and its guides are kept once they are wanted twice running, as they are all through a drag."""
        workspace = self._workspace
        state: tuple[object, ...] = (self.camera, density, theme().name, self.grid, self.hurried, self.turning)
        state += (workspace.layout.frame.kind.name, workspace.wishes.viewpoint, workspace.work_plane)
        repeated, self._grounded = state == self._grounded, state
        if repeated and self._ground:
            painter.drawPixmap(0, 0, self._ground)
            return
        painter.fillRect(self.boundingRect().toAlignedRect().adjusted(0, 0, 1, 1), colour(theme().palette["paper"]))
        self._paint_guides(painter, brush)
        self._ground = self._picture.copy() if repeated else None

    def _paint_guides(self, painter: QPainter, brush: Painter) -> None:
        workspace, camera, grid = self._workspace, self.camera, self.grid
        viewpoint, plane = self.turning or workspace.wishes.viewpoint, workspace.work_plane
        flat = workspace.layout.frame.kind.is_plane
        if grid and (flat or (viewpoint in VIEWS.values() and abs(viewpoint.axes[2, plane.axis]) == 1)):
            brush.grid(grid)
        elif grid and not self.turning:
            brush.shapes(plane_grid(viewpoint, plane, camera, grid))
        if not flat:
            axes = triad(
                viewpoint, marks(np.array(camera.point((58, camera.height - 52)))), math.inf, np.array([0.0, 32.0])
            )
            brush.shapes(axes)
            paint_text(painter, axes, camera, theme().palette, hurried=True)
