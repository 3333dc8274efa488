"""Where there is room round a structure, so that symbols and labels can point away from it."""

from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from solvers.arrays import Bools, Floats, Ints, expand, sum_by
from solvers.model.values import XY, Place
from solvers.structure.frame import Frame
from structgui.drawing.primitives import left_of
from structgui.drawing.viewpoint import Viewpoint
from structgui.project.edits.outline import outline_of

if TYPE_CHECKING:
    from solvers.moving.paths import Route

_COMPASS = np.array([(-1, 1), (1, 1), (-1, -1), (1, -1), (0, 1), (-1, 0), (1, 0), (0, -1)], dtype=float)
_COMPASS /= np.linalg.norm(_COMPASS, axis=1, keepdims=True)


class Layout:
    """Of a plane frame. `layout_of` takes every kind."""

    def __init__(self, frame: Frame) -> None:
        self.frame = frame
        """As it is drawn."""
        self.solid = frame
        """As it is analysed."""
        self.up: Floats = np.array([0.0, 1.0])

    @cached_property
    def outward(self) -> Floats:
        """From each end's node along its member, shape (members, 2, 2)."""
        members = self.frame.members
        tangents = members.end_directions if members.curved.any() else members.direction[:, None]
        return np.asarray(tangents * np.array([[1.0], [-1.0]]))

    @cached_property
    def normal(self) -> Floats:
        """At the middle of each member."""
        members = self.frame.members
        return left_of(members.directions[:, 1] if members.curved.any() else members.direction)

    @cached_property
    def pull(self) -> Floats:
        """The sum of the directions in which members leave each node."""
        return sum_by(self.frame.members.ends.ravel(), self.outward.reshape(-1, 2), len(self.frame.xy))

    @cached_property
    def _by_node(self) -> tuple[Floats, Ints]:
        """Those directions, node after node, and where each node's begin."""
        order, degree = self.frame.members.ends.ravel().argsort(kind="stable"), self.frame.degree
        return self.outward.reshape(-1, 2)[order], degree.cumsum() - degree

    @cached_property
    def overlap(self) -> float:
        """How many members lie behind one another, roughly."""
        return 1.0

    def seen_from(self, viewpoint: Viewpoint) -> "Layout":
        return self

    def seen(self, vectors: Floats) -> Floats:
        """Places or directions of the model, on the drawing."""
        return vectors

    def visible(self, moves: Floats) -> Floats:
        """The same for movements, which must show even if they come straight at the viewer."""
        return moves

    def xy(self, place: Place) -> XY:
        x, y = self.seen(np.array(place)).tolist()
        return x, y

    def on_route(self, route: "Route", distance: Floats) -> Floats:
        return self.seen(route.position(self.solid, distance))

    def normal_at(self, member: Ints, at: Floats, minor: bool = False) -> Floats:
        members = self.frame.members
        return left_of(members.tangent(member, at)) if members.curved.any() else self.normal[member]

    @cached_property
    def middles(self) -> Floats:
        members = self.frame.members
        return self.frame.position(np.arange(len(members)), members.length / 2)

    @cached_property
    def bars(self) -> Bools:
        """The members that carry axial force alone. A curved one bends, though its ends be pinned."""
        members = self.frame.members
        return members.cable | (members.truss & ~members.curved)

    @cached_property
    def bounds(self) -> Floats:
        """The lower left and upper right corners of the box round the nodes and the curves."""
        frame = self.frame
        points = np.vstack([frame.xy, outline_of(frame).points]) if frame.members.curved.any() else frame.xy
        return np.array([points.min(axis=0), points.max(axis=0)]) if len(points) else np.zeros((2, 2))

    @cached_property
    def span(self) -> float:
        return self.frame.span

    @cached_property
    def ordinate(self) -> float:
        """How far a diagram's greatest value stands off. A beam has no neighbours, so it gets more room."""
        if self.frame.members.curved.any():
            # Any taller, and a diagram on the inside of a curve would hide its shape.
            return 0.12 * self.span
        width, height = np.ptp(self.bounds, axis=0).tolist()
        flat = min(width, height) < 0.2 * self.span
        # A bridge is long and low, and its members are short beside it.
        low = min(0.05 * width, 0.5 * height) * (height < 0.2 * width)
        return float(max(0.2 * self.span, 0.13 * self.frame.size * flat, low))

    @cached_property
    def ground(self) -> Floats:
        """For each node, the way from it to its support's ground; zero if it has no support."""
        frame = self.frame
        nodes = np.flatnonzero(frame.restrained.any(axis=1))
        along, across = frame.axes[nodes], left_of(frame.axes[nodes])
        options = np.stack([-across, across, -along, along], axis=1)
        held = np.where(frame.fixed[nodes, :1] | frame.fixed[nodes, 1:2], frame.fixed[nodes], frame.restrained[nodes])
        cost = 0.2 * options[:, :, 1] + 0.01 * options[:, :, 0]
        cost += np.maximum(self.crowding(np.repeat(nodes, 4), options.reshape(-1, 2)).reshape(-1, 4) - 0.75, 0) * 4
        cost += np.where(held[:, 2:], np.einsum("nod,nd->no", options, self.pull[nodes]), 0.0)
        cost[:, :2] += 99 * (held[:, :1] & ~held[:, 1:2])
        cost[:, 2:] += 99 * (held[:, 1:2] & ~held[:, :1])
        ground = np.zeros_like(frame.xy)
        ground[nodes] = options[np.arange(len(nodes)), cost.argmin(axis=1)]
        return ground

    def crowding(self, nodes: Ints, directions: Floats) -> Floats:
        """The cosine of the angle from each direction to the nearest member at its node; −1 if none."""
        query, step = expand(self.frame.degree[nodes])
        (leaving, first), nearest = self._by_node, np.full(len(nodes), -1.0)
        np.maximum.at(nearest, query, (leaving[first[nodes[query]] + step] * directions[query]).sum(axis=1))
        return nearest

    def blocked(self, nodes: Ints, directions: Floats) -> Floats:
        """The same, counting the support as well."""
        return np.asarray(np.maximum(self.crowding(nodes, directions), (self.ground[nodes] * directions).sum(axis=1)))

    def free_side(self, nodes: Ints) -> Floats:
        """The most open of eight directions at each node."""
        blocked = self.blocked(np.repeat(nodes, 8), np.tile(_COMPASS, (len(nodes), 1))).reshape(-1, 8)
        return np.asarray(_COMPASS[(np.maximum(blocked, 0.6) + 0.01 * np.arange(8)).argmin(axis=1)])
