"""The joints and members of a model as arrays, and the equilibrium matrix that links them.

Each node has its kind's freedoms, in its support's axes if it has a support and in global axes otherwise.
"""

import math
from functools import cached_property

import numpy as np

from solvers.arrays import Bools, Floats, Ints, as_pairs, sum_by, turn, turn_back
from solvers.functions.piecewise import Piecewise
from solvers.members.releases import force_patterns
from solvers.members.table import MOMENT, gather_members
from solvers.model.kinds import KINDS
from solvers.model.loads import AtX
from solvers.model.places import distance_along
from solvers.model.project import Model


class Frame:
    """Geometry, members and supports in the plane, of any well-formed model. `frame_of` takes every kind."""

    def __init__(self, model: Model) -> None:
        self.model = model
        self.node_names = list(model.nodes)
        self.node_index = dict(zip(self.node_names, range(len(self.node_names)), strict=True))
        count = len(self.node_names)
        self.kind = kind = KINDS[model.kind]
        flat = [v for place in model.nodes.values() for v in place]
        self.coordinates: Floats = np.array(flat, dtype=float).reshape(count, len(kind.coordinates))
        self.xy = self.coordinates[:, :2]
        self.members = gather_members(model, self.node_index, self.coordinates)
        self.fixed: Bools = np.zeros((count, len(kind.freedoms)), dtype=bool)
        self.springs: Floats = np.zeros(self.fixed.shape)
        self.axes: Floats = np.tile([1.0, 0.0], (count, 1))
        for name, support in model.supports.items():
            node = self.node_index[name]
            self.fixed[node] = [freedom in support.fix for freedom in kind.freedoms]
            if support.springs:
                self.springs[node] = [support.springs.get(freedom, 0.0) for freedom in kind.freedoms]
            if support.angle:
                self.axes[node] = unit_vector(support.angle)

    @cached_property
    def size(self) -> float:
        """The larger side of the box round the members."""
        used = self.coordinates[self.degree > 0] if len(self.members) else self.coordinates
        return (float(np.ptp(used, axis=0).max()) if len(used) else 0.0) or 1.0

    @cached_property
    def span(self) -> float:
        """The mean length of a run of members between supports, junctions and corners."""
        members, width = self.members, self.coordinates.shape[1]
        if (passing := (self.degree == 2) & ~self.restrained.any(axis=1)).any():
            outward = (self.end_tangents * np.array([[1.0], [-1.0]])).reshape(-1, width)
            passing &= np.linalg.norm(sum_by(members.ends.ravel(), outward, len(self.xy)), axis=1) < 0.5
        runs = max(len(members) - int(passing.sum()), 1)
        return min(float(members.length.sum()) / runs, self.size) or self.size

    @cached_property
    def lever(self) -> Floats:
        """What each of a node's forces is divided by to make it a force."""
        return np.where(np.arange(len(self.kind.freedoms)) < self.kind.shifts, 1.0, self.size)

    @cached_property
    def basic_lever(self) -> Floats:
        """The same for the basic forces."""
        return np.array([1.0, self.size, self.size])

    @property
    def end_tangents(self) -> Floats:
        """Local x at each member's ends, in as many coordinates as a node has."""
        return self.members.end_directions

    @cached_property
    def patterns(self) -> Floats:
        return force_patterns(self.members)

    @cached_property
    def degree(self) -> Ints:
        """How many members meet at each node."""
        return np.bincount(self.members.ends.ravel(), minlength=len(self.xy))

    @cached_property
    def rigid_ends(self) -> Ints:
        """How many member ends turn with each node."""
        return np.bincount(self.members.ends[~self.members.released[:, :, MOMENT]], minlength=len(self.xy))

    @cached_property
    def used(self) -> Bools:
        """The freedoms that a member is joined to, shape (nodes, 3)."""
        return np.column_stack([self.degree > 0, self.degree > 0, self.rigid_ends > 0])

    @cached_property
    def restrained(self) -> Bools:
        return self.fixed | (self.springs > 0)

    @cached_property
    def idle(self) -> Bools:
        """Freedoms that nothing holds and nothing follows: the turn of a pin, or a stray node."""
        return ~self.used & ~self.restrained

    @cached_property
    def freedoms(self) -> Ints:
        """A row for each member: those of its start, and then of its end."""
        width = self.fixed.shape[1]
        return np.asarray(width * self.members.ends[:, :, None] + np.arange(width)).reshape(-1, 2 * width)

    @cached_property
    def equilibrium(self) -> Floats:
        """B, member by member: the forces that unit basic forces need from the joints, shape (members, 6, 3).

        Its transpose turns the joints' displacements into basic deformations.
        """
        members = self.members
        blocks = np.zeros((len(members), 2, 3, 3))
        for end, sign in enumerate((-1.0, 1.0)):
            cos, sin = sign * turn_back(members.direction, self.axes[members.ends[:, end]]).T
            blocks[:, end, 0, 0], blocks[:, end, 1, 0] = cos, sin
            blocks[:, end, 0, 1] = blocks[:, end, 0, 2] = sin / members.chord
            blocks[:, end, 1, 1] = blocks[:, end, 1, 2] = -cos / members.chord
            blocks[:, end, 2, 1 + end] = 1.0
        return blocks.reshape(-1, 6, 3)

    def joint_forces(self, basic: Floats) -> Floats:
        """B q: what the joints must apply to hold these basic forces, shape (nodes, 3)."""
        rows: Ints | slice = slice(None)
        if 4 * np.count_nonzero(basic) < len(basic):
            rows = np.unique(np.flatnonzero(basic) // basic.shape[1])
        on_ends = np.einsum("mij,mj->mi", self.equilibrium[rows], basic[rows])
        return sum_by(self.freedoms[rows].ravel(), on_ends.ravel(), self.fixed.size).reshape(self.fixed.shape)

    def deformations(self, displacements: Floats) -> Floats:
        """Bᵀ u: the basic deformations, shape (members, 3)."""
        return np.asarray(np.einsum("mij,mi->mj", self.equilibrium, displacements.ravel()[self.freedoms]))

    def to_global(self, values: Floats) -> Floats:
        return turn(values, self.axes)

    def to_support_axes(self, values: Floats, nodes: Ints | slice = slice(None)) -> Floats:
        return turn_back(values, self.axes[nodes])

    def rigid_motions(self, arms: Floats, reach: Floats | float) -> Floats:
        """A body's unit shifts, and its turns by 1/`reach`, at `arms` from its pivot: (ways, points, freedoms)."""
        motions = np.zeros((3, len(arms), 3))
        motions[0, :, 0] = motions[1, :, 1] = 1.0
        motions[2] = np.column_stack([-arms[:, 1], arms[:, 0], np.ones(len(arms))]) / np.reshape(reach, (-1, 1))
        return motions

    def position(self, member: Ints, at: Floats) -> Floats:
        """The coordinates of places on members, a row each."""
        ends = self.members.ends[member]
        length = self.members.length[member]
        share = np.divide(at, length, out=np.zeros(len(ends)), where=length > 0)[:, None]
        points: Floats = self.coordinates[ends[:, 0]] * (1 - share) + self.coordinates[ends[:, 1]] * share
        if self.members.arcs:
            inner = self.members.curved[member] & (at > 0) & (at < length)
            offset = self.members.local(member, at)[0] * self.members.heading[member]
            return np.where(inner[:, None], self.xy[ends[:, 0]] + as_pairs(offset), points)
        return points

    def where_x(self, cable: str, x: float) -> float:
        """The unstretched distance at which a cable has this x: −1 if it nowhere has, and NaN if it turns back."""
        members, row = self.members, self.members.index[cable]
        if not members.hanging or members.hanging_line is None:
            return distance_along(self.model, cable, AtX(x))
        ends = self.xy[members.ends[row], 0]
        if (at_end := np.abs(ends - x) <= 1e-12 * members.length[row]).sum() == 1:
            return float(at_end[1] * members.length[row])
        run = members.hanging.run(int(members.hanging_line[row]))
        found = (run + Piecewise.constant(run.pieces, ends[:1] - x)).zeros(1e-10 * members.length[row]).at
        return -1.0 if not found.size else float(found[0]) if len(found) == 1 else math.nan

    def nodes_named(self, chosen: Bools | Ints) -> list[str]:
        return [self.node_names[row] for row in np.arange(len(self.xy))[chosen]]

    def members_named(self, chosen: Bools | Ints) -> list[str]:
        return [self.members.names[row] for row in np.arange(len(self.members))[chosen]]


def unit_vector(degrees: float) -> tuple[float, float]:
    """Cosine and sine, exact at the quarter turns."""
    quarters, rest = divmod(degrees, 90)
    cos, sin = math.cos(math.radians(rest)), math.sin(math.radians(rest))
    return [(cos, sin), (-sin, cos), (-cos, -sin), (sin, -cos)][int(quarters) % 4]
