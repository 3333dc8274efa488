"""A solved structure with cables, as a State like any other."""

from collections.abc import Sequence
from copy import copy
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np
from msgspec.structs import replace as replace_key

from solvers.arrays import Floats, Ints, largest, turn_back
from solvers.cables.balance import Balance
from solvers.cables.equilibrium import SLACK
from solvers.cables.loads import LoadedCable
from solvers.cables.marching import POINTS
from solvers.errors import Note, named
from solvers.functions import polynomials
from solvers.functions.piecewise import Pieces, Piecewise
from solvers.linear.state import State
from solvers.members.bending import Shape
from solvers.members.curved import refitted
from solvers.members.hanging import Hanging
from solvers.members.statics import ForceDiagrams, force_diagrams
from solvers.model.parts import Cable
from solvers.structure.frame import Frame

# Below this share of the forces at work, a tension is only what keeps a slack part in the equations.
_SLACK_BELOW = 1e-7


@dataclass(frozen=True, eq=False)
class Hung:
    """The cables of one equilibrium, a line each."""

    rows: Ints
    frame: Frame
    """With each cable as it hangs, drawn between its nodes' places."""
    tension: Piecewise
    facts: dict[str, dict[str, float]]
    slack: np.ndarray
    """Whether some part of each is slack."""


def hung(frame: Frame, cables: Sequence[LoadedCable], balance: Balance, shifts: Floats, force: float) -> Hung:
    """`shifts` are the movements of each cable's ends, shape (cables, 2, 2)."""
    steps = [(line, step) for line, found in enumerate(balance.marches) for step in found.steps]
    line, start = np.array([each for each, _ in steps]), np.array([step.start for _, step in steps])
    ends = [
        end
        for found, length in zip(balance.marches, balance.lengths.tolist(), strict=True)
        for end in (*(step.start for step in found.steps[1:]), length)
    ]
    pieces = Pieces(line, start, np.array(ends))
    offset, pull = (np.array([getattr(step, name)[:-1] for _, step in steps]) for name in ("offset", "pull"))
    greatest = np.abs(pull).max(axis=1)
    slack = np.bincount(line, pieces.width * (greatest < _SLACK_BELOW * force)) > 1e-4 * balance.lengths
    # The same device leaves a trace of tension in a cable that is only just taut.
    trace = 5 * np.cbrt([(SLACK * force) ** 2 * cable.stiffness * (not cable.lines) for cable in cables])
    loose = greatest < np.maximum(_SLACK_BELOW * force, trace[line])

    def fitted(values: Floats) -> Piecewise:
        return Piecewise(pieces, polynomials.interpolate(values))

    tension, reach = fitted(np.abs(pull) * ~loose[:, None]), np.array([found.reach for found in balance.marches])
    upright = np.abs(reach.real) < 1e-9 * balance.lengths
    gradient = np.divide(reach.imag, reach.real, out=np.zeros(len(reach)), where=~upright)
    sag = fitted(offset.real * gradient[line, None] - offset.imag).extreme(1.0).value * ~upright
    stretched = np.bincount(line, tension.means() * pieces.width) * [cable.give for cable in cables]
    level = polynomials.interpolate(pull.real)[:, 0] * ~loose
    facts = {
        cable.name: {
            "H": abs(float(level[first])),
            "length": cable.free_length(length) + more,
            "unstretched_length": length,
            "sag": max(drop, 0.0) + 0.0,
        }
        for cable, first, length, more, drop in zip(
            cables, pieces.first, balance.lengths.tolist(), stretched.tolist(), sag.tolist(), strict=True
        )
    }

    share = (start[:, None] + pieces.width[:, None] * POINTS) / balance.lengths[line, None]
    drawn = offset - share * ((shifts[:, 1] - shifts[:, 0]) @ [1, 1j])[line, None]
    chords = np.array([cable.end - cable.start for cable in cables])[line, None]
    tangent = np.where(np.abs(pull) > 0, pull, chords)
    tangent /= np.abs(tangent)
    hanging = Hanging.through(pieces, drawn, tangent)
    rows = np.flatnonzero(frame.members.cable)
    return Hung(rows, _hanging_frame(frame, rows, hanging, balance.lengths), tension, facts, slack)


def _hanging_frame(frame: Frame, rows: Ints, hanging: Hanging, lengths: Floats) -> Frame:
    solved, members = copy(frame), frame.members
    length, line = members.length.copy(), np.full(len(members), -1)
    length[rows], line[rows] = lengths, np.arange(len(rows))
    assert members.arcs
    arcs = members.arcs._replace(kind=members.arcs.kind * ~members.cable, sweep=members.arcs.sweep * ~members.cable)
    solved.members = replace(members, length=length, arcs=arcs, hanging=hanging, hanging_line=line, _last_local=[])
    fixed = {
        name: replace_key(frame.model.members[name], cable=Cable(float(value)))
        for name, value in zip(frame.members_named(rows), lengths, strict=True)
    }
    solved.model = replace_key(frame.model, members={**frame.model.members, **fixed})
    return solved


@dataclass(frozen=True, eq=False)
class CableState(State):
    """A cable's end forces stand in its basic force and simple reactions, so joints balance as for any member.

    It can also be a small change about an equilibrium, alone or added to it.
    """

    hung: Hung = field(kw_only=True)
    whole: bool = field(kw_only=True)
    """Whether the equilibrium's own tension is included."""
    change: Floats = field(kw_only=True)
    """In each cable's pull, in global axes."""

    @staticmethod
    def of(bare: State, hung: Hung, starts: Floats, ends: Floats, *, whole: bool, change: Floats) -> "CableState":
        """From the state of the frame alone, and the pulls at the cables' starts and ends."""
        rows, basic, reactions = hung.rows, bare.basic.copy(), bare.simple_reactions.copy()
        first, last = (turn_back(pulls, hung.frame.members.direction[rows]) for pulls in (starts, ends))
        basic[rows, 0] = last[:, 0]
        reactions[rows] = np.column_stack([last[:, 0] - first[:, 0], -first[:, 1], last[:, 1]])
        scale = max(bare.force_scale, largest(starts), largest(ends))
        return CableState(
            hung.frame,
            bare.loading,
            bare.movements,
            basic,
            reactions,
            bare.residual,
            scale,
            hung=hung,
            whole=whole,
            change=change,
        )

    @property
    def cables(self) -> dict[str, dict[str, float]]:
        return self.hung.facts

    @property
    def notes(self) -> list[Note]:
        notes = [Note("There are cables, so each combination is solved as a whole: results do not add or scale.")]
        if names := self.frame.members_named(self.hung.rows[self.hung.slack]):
            notes.append(
                Note(f"All or part of {named('cable', names)} is slack, and is drawn straight.", tuple(names), "member")
            )
        return notes

    @cached_property
    def _places(self) -> tuple[Ints, Ints, Floats]:
        """The cables' pieces, their members, and their interpolation points."""
        pieces = self.pieces
        rows = np.flatnonzero(self.frame.members.cable[pieces.line])
        return rows, pieces.line[rows], pieces.start[rows, None] + pieces.width[rows, None] * POINTS

    @cached_property
    def forces(self) -> ForceDiagrams:
        (rows, member, at), members = self._places, self.frame.members
        assert members.hanging_line is not None
        every = np.repeat(member, len(POINTS))
        line = members.hanging_line[every]
        tension = self.hung.tension.at(line, at.ravel()) * self.whole
        if self.change.any():
            tension += (members.tangent(every, at.ravel()) * self.change[line]).sum(axis=1)
        # The cables' own rows are replaced, so the frame's statics need not follow their shapes.
        arcs = members.arcs if members.curved[~members.cable].any() else None
        unhung = replace(members, hanging=None, arcs=arcs, _last_local=[])
        axial, shear, moment = force_diagrams(unhung, self.pieces, self.basic, self.loading.on_members)
        shear.coef[rows] = moment.coef[rows] = 0.0
        return ForceDiagrams(refitted(axial, rows, tension.reshape(at.shape)), shear, moment)

    @cached_property
    def end_forces(self) -> Floats:
        forces, rows = self._frame_end_forces(), self.hung.rows
        forces[rows] = 0.0
        forces[rows, 0, 0], forces[rows, 1, 0] = (
            self.forces.N.coef[self.pieces.first[rows], 0],
            self.forces.N.final[rows],
        )
        return forces

    @cached_property
    def shape(self) -> Shape:
        """A cable has no unloaded shape to be measured from, so it is given its ends' movements, shared along it."""
        (rows, member, at), members = self._places, self.frame.members
        ends, share = (
            turn_back(self.displacements[members.ends[member]], members.direction[member, None]),
            at / members.length[member, None],
        )
        values = [ends[:, :1, axis] * (1 - share) + ends[:, 1:, axis] * share for axis in range(2)]
        return Shape(*(refitted(f, rows, v) for f, v in zip(self._frame_shape(), [*values, 0 * at], strict=True)))
