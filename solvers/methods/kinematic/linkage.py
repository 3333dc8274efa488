"""The equilibrium of a plane structure as one matrix, and by its transpose the shapes that the structure can take.

Forces are each member's three basic forces, and then the reactions. A deformation goes with each force.
"""

from collections.abc import Callable, Sequence
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from solvers.arrays import Floats, largest
from solvers.members.curved import unit_forces
from solvers.members.table import MOMENT
from solvers.methods.statics.loads import SHARES, WEIGHTS, point_on, tangent_on
from solvers.methods.statics.pictures import spot
from solvers.structure.frame import Frame
from solvers.working.figures import Mark, Stroke

Strain = Callable[[int, Floats], Floats]
"""Of a member at some places: the extension, shear and curvature per length, shape (places, 3)."""


class Section(NamedTuple):
    """One of N, V and M, by its column, at a place on a member: just after any load there, or just `before`."""

    member: int
    at: float
    force: int = MOMENT
    before: bool = False


Break = tuple[Section, float]
"""An extension, a slip or a kink, signed so that a positive force at the section does work on it."""


class Motion(NamedTuple):
    """Of a rigid piece: a turn, anticlockwise, about a place that shifts."""

    place: complex
    shift: complex
    turn: float

    def at(self, place: complex) -> complex:
        return self.shift + 1j * self.turn * (place - self.place)


class Linkage:
    def __init__(self, frame: Frame) -> None:
        self.frame, members = frame, frame.members
        self.basics = 3 * len(members)
        self.held = np.flatnonzero(frame.restrained)
        self.moving = np.flatnonzero(~frame.idle)
        self.count = self.basics + len(self.held)
        joints = np.zeros((frame.fixed.size, self.count))
        for member, block in enumerate(frame.equilibrium):
            joints[frame.freedoms[member], 3 * member : 3 * member + 3] = block
        joints[self.held, self.basics + np.arange(len(self.held))] = -1.0
        self.releases = [
            Section(member, end * float(members.length[member]), force, before=not end)
            for member, end, force in np.argwhere(members.released).tolist()
        ]
        self.matrix: Floats = np.vstack([joints[self.moving], *(-self.row(section) for section in self.releases)])
        self.lever: Floats = np.append(np.tile(frame.basic_lever, len(members)), frame.lever[self.held % 3])
        """What each force is divided by to compare it with the others."""
        self.row_lever: Floats = frame.lever[[*self.moving % 3, *(section.force for section in self.releases)]]
        self._pieces = members.pieces

    def row(self, section: Section) -> Floats:
        """The force at a section of an unloaded member, for a unit of each force."""
        row, first = np.zeros(self.count), 3 * section.member
        row[first : first + 3] = self.unit_forces(section.member, np.array([section.at]))[0, section.force]
        return row

    def unit_forces(self, member: int, at: Floats) -> Floats:
        return unit_forces(self.frame.members, np.full(len(at), member), at)

    @cached_property
    def scaled(self) -> Floats:
        return self.matrix * self.lever / self.row_lever[:, None]

    @cached_property
    def _inverse(self) -> Floats:
        return np.asarray(np.linalg.pinv(self.scaled) * self.lever[:, None] / self.row_lever)

    @cached_property
    def self_stresses(self) -> Floats:
        """A column for each set of forces that is in equilibrium with no load."""
        return np.asarray(np.linalg.svd(self.scaled)[2][len(self.matrix) :].T * self.lever[:, None])

    def carrying(self, loads: Floats) -> Floats:
        """Some forces that are in equilibrium with a load on each row."""
        return self._inverse @ loads

    def movements(self, deformations: Floats) -> Floats:
        """Along each row, for deformations that fit together."""
        return self._inverse.T @ deformations

    def quadrature(self, member: int, end: float) -> tuple[Floats, Floats]:
        """Places and weights for an integral from a member's start."""
        rows = (self._pieces.line == member) & (self._pieces.start < end)
        start, width = (
            self._pieces.start[rows, None],
            (np.minimum(self._pieces.end, end) - self._pieces.start)[rows, None],
        )
        return (start + width * SHARES).ravel(), (width * WEIGHTS).ravel()


class Shape:
    """The structure displaced by some deformations, which are made up of `breaks`, `strain` and support movement."""

    def __init__(
        self,
        linkage: Linkage,
        deformations: Floats,
        breaks: Sequence[Break],
        strain: Strain | None = None,
        reach: float = 0.0,
    ) -> None:
        """`reach` is the size of any movements that cancelled in the deformations."""
        self.frame, self._linkage, self.strain = linkage.frame, linkage, strain
        movements, nodes = linkage.movements(deformations), np.zeros(self.frame.fixed.size)
        lengths = [reach, *(size * self.frame.lever[section.force] for section, size in breaks)]
        self.noise = 1e-10 * largest(
            np.concatenate([movements * linkage.row_lever, deformations * linkage.lever, lengths])
        )
        movements[np.abs(movements * linkage.row_lever) < self.noise] = 0.0
        nodes[linkage.moving] = movements[: len(linkage.moving)]
        self.nodes = self.frame.to_global(nodes.reshape(-1, 3))
        self.breaks = [*zip(linkage.releases, movements[len(linkage.moving) :].tolist(), strict=True), *breaks]

    def motion(self, member: int, at: float, past: Callable[[Section], bool] | None = None) -> Motion:
        """Of a place as a load there sees it, unless `past` says which of the member's breaks come before it."""
        frame, here = self.frame, point_on(self.frame, member, at)
        x, y, turn = self.nodes[frame.members.ends[member, 0]].tolist()
        shift = Motion(point_on(frame, member, 0.0), complex(x, y), turn).at(here)
        for section, size in self.breaks:
            if section.member == member and (past(section) if past else (section.at, not section.before) < (at, True)):
                own = self.of_break((section, size), here)
                shift, turn = shift + own.shift, turn + own.turn
        if self.strain and at:
            places, weights = self._linkage.quadrature(member, at)
            rows, (stretch, _, bend) = np.full(len(places), member), self.strain(member, places).T * weights
            arms = here - frame.position(rows, places) @ [1, 1j]
            shift += complex(stretch @ frame.members.tangent(rows, places) @ [1, 1j] + 1j * bend @ arms)
            turn += float(bend.sum())
        x, y, swing = (part * (abs(part) > self.noise) + 0.0 for part in (shift.real, shift.imag, turn * frame.size))
        return Motion(here, complex(x, y), turn if swing else 0.0)

    def of_break(self, each: Break, here: complex) -> Motion:
        """What one break does to a place beyond it."""
        (member, at, force, _), size = each
        if force == MOMENT:
            return Motion(here, 1j * size * (here - point_on(self.frame, member, at)), size)
        return Motion(here, size * tangent_on(self.frame, member, at) * (1, -1j)[force], 0.0)

    def cuts(self, member: int) -> list[float]:
        """A member's ends, and its breaks."""
        inner = (section.at for section, size in self.breaks if section.member == member and size)
        return sorted({0.0, *inner, float(self.frame.members.length[member])})

    def inside(self, member: int, at: float, *, before: bool) -> Motion:
        """Just before a place, or just after it."""
        return self.motion(member, at, lambda section: section.at < at if before else section.at <= at)

    def outline(self, without: int | None = None) -> tuple[list[Mark], float]:
        """The members but one, drawn at a size that can be seen, which is returned too."""
        lines = []
        for member, curved in enumerate(self.frame.members.curved):
            count = 13 if curved or self.strain else 2
            for start, end in pairwise(self.cuts(member) if member != without else ()):
                lines.append(
                    [self.inside(member, at, before=at == end) for at in np.linspace(start, end, count).tolist()]
                )
        # A turn that is drawn too large looks like a stretch.
        sizes = (
            max(abs(each.shift) / (0.12 * self.frame.size), abs(each.turn) / 0.45) for line in lines for each in line
        )
        scale = 1 / size if (size := max(sizes, default=0.0)) else 0.0
        return [Stroke([spot(each.place + scale * each.shift) for each in line], "deflection") for line in lines], scale
