"""All the members of a model, as arrays with a row a member."""

from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from functools import cached_property
from itertools import chain
from typing import Any

import numpy as np

from solvers.arrays import Bools, Floats, Ints, as_pairs, expand
from solvers.functions import polynomials
from solvers.functions.piecewise import Pieces, Piecewise
from solvers.members.hanging import Hanging
from solvers.members.profile import TAPER_DEGREE, Profile, Property
from solvers.model.arcs import Arcs, Points
from solvers.model.kinds import GRILLAGE, KINDS, SPACE, is_moment
from solvers.model.parts import NO_END_SPRINGS, NO_RELEASES
from solvers.model.places import drawn_curve
from solvers.model.project import Model

# Columns of `Members.released`, and of any array of N, V, M.
AXIAL, SHEAR, MOMENT, TORSION = range(4)
CURVE_DEGREE = 11


@dataclass(frozen=True, eq=False)
class Members:
    names: list[str]
    ends: Ints
    """Start and end node, shape (members, 2)."""
    length: Floats
    """Along the member."""
    chord: Floats
    direction: Floats
    """The unit vector along the chord, shape (members, 2)."""
    truss: Bools
    """Cables too."""
    cable: Bools
    released: Bools
    """Shape (members, 2, 3): at each end, whether N, V and M are freed. A truss member frees M.

    Out of the plane it has all six member forces, and a truss member frees every moment.
    """
    joint_flexibility: Floats
    """Rotation per unit moment of the spring at each end, shape (members, 2); 0 is a rigid joint."""
    inextensible: Bools
    """Of the straight members, where that is a constraint."""
    unstrained: Bools
    """The inextensible curved members, which merely have no axial strain."""
    secant: Bools
    profiles: list[Profile]
    profile: Ints
    arcs: Arcs | None = None
    """None if no member has a curve."""
    hanging: Hanging | None = None
    hanging_line: Ints | None = None
    """Once the cables are solved: their shapes, and each member's line in those, or −1."""
    _last_local: list[tuple[tuple[bytes, bytes], tuple[Points, Points]]] = field(default_factory=list)
    _constants: dict[Property, Floats] = field(default_factory=dict)

    def __len__(self) -> int:
        return len(self.names)

    @cached_property
    def index(self) -> dict[str, int]:
        return {name: row for row, name in enumerate(self.names)}

    @cached_property
    def tapered(self) -> Bools:
        return np.array([profile.tapered for profile in self.profiles], dtype=bool)[self.profile]

    @cached_property
    def curved(self) -> Bools:
        return self.arcs.curved | (self.cable & bool(self.hanging)) if self.arcs else np.zeros(len(self), dtype=bool)

    @cached_property
    def directions(self) -> Floats:
        """Of local x at each member's start, middle and end, shape (members, 3, 2)."""
        if not self.arcs:
            return self.direction[:, None].repeat(3, axis=1)
        at = self.length[:, None] * np.array([0.0, 0.5, 1.0])
        return self.tangent(np.arange(len(self)).repeat(3), at.ravel()).reshape(-1, 3, 2)

    @property
    def end_directions(self) -> Floats:
        return self.directions[:, ::2]

    @cached_property
    def heading(self) -> Points:
        """`direction` as complex numbers."""
        return np.asarray(self.direction[:, 0] + 1j * self.direction[:, 1])

    def local(self, member: Ints, at: Floats) -> tuple[Points, Points]:
        """The offset from the start and the unit tangent at some places, as complex numbers in the chord's axes."""
        if not self.arcs:
            return self._local(member, at)
        # An analysis and its drawing ask for the same places several times over.
        places = member.astype(np.intp, copy=False).tobytes(), at.astype(float, copy=False).tobytes()
        for known, found in self._last_local[:]:
            if known == places:
                return found
        offset, tangent = found = self._local(member, at)
        offset.flags.writeable = tangent.flags.writeable = False
        self._last_local[:] = [(places, found), *self._last_local[: 7 if len(at) < 5000 else 1]]
        return found

    def _local(self, member: Ints, at: Floats) -> tuple[Points, Points]:
        offset, tangent = at.astype(complex), np.ones(len(at), dtype=complex)
        if self.arcs and (rows := self.arcs.sweep[member].nonzero()[0]).size:
            back = self.heading[bent := member[rows]].conj()
            offset[rows], tangent[rows] = (value * back for value in self.arcs.at(bent, at[rows]))
        if self.hanging and self.hanging_line is not None and (rows := self.cable[member].nonzero()[0]).size:
            back = self.heading[cable := member[rows]].conj()
            offset[rows], tangent[rows] = (v * back for v in self.hanging.at(self.hanging_line[cable], at[rows]))
        return offset, tangent

    def tangent(self, member: Ints, at: Floats) -> Floats:
        """The unit vector of local x at some places, in global axes."""
        return as_pairs(self.local(member, at)[1] * self.heading[member])

    def on_curves(self, pieces: Pieces) -> tuple[Ints, Points, Points]:
        """The curved pieces, and `local` at the interpolation points of each."""
        rows = self.curved[pieces.line].nonzero()[0]
        at = pieces.start[rows, None] + pieces.width[rows, None] * polynomials.interpolation_points(CURVE_DEGREE)
        offset, tangent = (v.reshape(at.shape) for v in self.local(pieces.line[rows].repeat(at.shape[1]), at.ravel()))
        return rows, offset, tangent

    def only(self, rows: Ints) -> "Members":
        values = {each.name: getattr(self, each.name) for each in fields(self)}
        picked: dict[str, Any] = {name: value[rows] for name, value in values.items() if isinstance(value, np.ndarray)}
        return Members(
            [self.names[row] for row in rows],
            profiles=self.profiles,
            arcs=self.arcs and self.arcs.take(rows),
            hanging=self.hanging,
            **picked,
        )

    def constant(self, name: Property) -> Floats:
        """A property of each member; for a tapered one, at its middle."""
        if name not in self._constants:
            values = [profile.value(name, np.array([0.5]))[0] for profile in self.profiles]
            self._constants[name] = np.array(values, dtype=float)[self.profile] * self._factor(name)
        return self._constants[name]

    def _factor(self, name: Property) -> Floats | float:
        """What a member's options do to a property, but for the secant law on a curve."""
        if name == "1/EI" and self.secant.any():
            return np.where(self.secant & ~self.curved, np.abs(self.direction[:, 0]), 1.0)
        return np.where(self.unstrained, 0.0, 1.0) if name == "1/EA" else 1.0

    def sample(self, name: Property, member: Ints, share: Floats) -> Floats:
        """A property of the given members at shares of their lengths, shape (len(member), k)."""
        values = self.constant(name)[member, None].repeat(share.shape[1], axis=1)
        if not self.tapered.any():
            return values
        factor = np.broadcast_to(self._factor(name), len(self))
        for profile in np.unique(self.profile[member[self.tapered[member]]]):
            rows = self.profile[member] == profile
            values[rows] = self.profiles[profile].value(name, share[rows]) * factor[member[rows], None]
        return values

    def along(self, name: Property, pieces: Pieces) -> Piecewise:
        """A property as a function. The pieces must come from `cut`."""
        function = Piecewise.constant(pieces, self.constant(name))
        if not (self.tapered.any() or (name == "1/EI" and self.secant.any())):
            return function
        secant = self.secant & self.curved & (name == "1/EI")
        rows = np.flatnonzero((self.tapered | secant)[pieces.line])
        if not rows.size:
            return function
        member = pieces.line[rows]
        degree = CURVE_DEGREE if secant.any() else TAPER_DEGREE
        at = pieces.start[rows, None] + pieces.width[rows, None] * polynomials.interpolation_points(degree)
        values = self.sample(name, member, at / self.length[member, None])
        if secant.any():
            cos = self.tangent(np.repeat(member, at.shape[1]), at.ravel())[:, 0].reshape(at.shape)
            values *= np.where(secant[member, None], np.abs(cos), 1.0)
        coef = polynomials.add(function.coef, np.zeros((len(pieces), degree + 1)))
        coef[rows] = polynomials.interpolate(values)
        return Piecewise(pieces, coef)

    @cached_property
    def _curve_cuts(self) -> tuple[Ints, Floats]:
        assert self.arcs
        member, at = self.arcs.cuts() if self.arcs.sweep.any() else (np.zeros(0, np.intp), np.zeros(0))
        if self.hanging and self.hanging_line is not None:
            pieces, own = self.hanging.pieces, np.flatnonzero(self.cable)
            cable, step = expand((pieces.last - pieces.first + 1)[self.hanging_line[own]])
            member, at = (
                np.append(member, own[cable]),
                np.append(at, pieces.start[pieces.first[self.hanging_line[own[cable]]] + step]),
            )
        return member, at

    @cached_property
    def pieces(self) -> Pieces:
        """Cut only where a taper or a curve needs it."""
        return self._cut(np.zeros(0, np.intp), np.zeros(0))

    def cut(self, member: Ints, at: Floats) -> Pieces:
        """The members cut at the given places, and wherever a taper or a curve needs it."""
        if self.arcs:
            # Loads on curves come piece by piece, so they seldom add a cut: what is known of the pieces then serves.
            own = self.pieces
            piece = own.locate(member, at)[0]
            if ((at == own.start[piece]) | (at == own.end[piece])).all():
                return own
        return self._cut(member, at)

    def _cut(self, member: Ints, at: Floats) -> Pieces:
        lines, places = [member], [at]
        for profile in np.unique(self.profile[self.tapered]) if self.tapered.any() else ():
            rows, cuts = np.flatnonzero(self.profile == profile), self.profiles[profile].cuts
            lines.append(np.repeat(rows, len(cuts)))
            places.append(np.outer(self.length[rows], cuts).ravel())
        if self.arcs:
            lines.append(self._curve_cuts[0])
            places.append(self._curve_cuts[1])
        return Pieces.cut(self.length, np.concatenate(lines), np.concatenate(places))


def gather_members(model: Model, node_index: Mapping[str, int], coordinates: Floats) -> Members:
    members = model.members.values()
    count = len(members)
    ends = np.fromiter(map(node_index.__getitem__, chain.from_iterable(m.nodes for m in members)), np.intp).reshape(
        count, 2
    )
    kind, xy = KINDS[model.kind], coordinates[:, :2]
    chord = coordinates[ends[:, 1]] - coordinates[ends[:, 0]]
    length = plan = np.hypot(chord[:, 0], chord[:, 1])
    if kind is SPACE:
        length = np.hypot(plan, chord[:, 2])
    names = (kind if kind.is_plane else SPACE).member_forces
    kinds: dict[tuple[str, str, str | None], int] = {}
    profile = [kinds.setdefault((m.material, m.section, m.section_end), len(kinds)) for m in members]

    truss, cable, inextensible, secant = np.zeros((4, count), dtype=bool)
    has_curves = False
    released = np.zeros((count, 2, len(names)), dtype=bool)
    joint_flexibility = np.zeros((count, 2))
    for row, member in enumerate(members):
        if member.type != "frame":
            truss[row], cable[row] = True, member.type == "cable"
            has_curves = has_curves or member.type == "cable"
        if member.inextensible:
            inextensible[row] = True
        if member.curve or member.inertia:
            has_curves, secant[row] = has_curves or bool(member.curve), bool(member.inertia)
        if member.releases is not NO_RELEASES:
            for end, forces in enumerate((member.releases.start, member.releases.end)):
                released[row, end] = [force in forces for force in names]
        if member.end_springs is not NO_END_SPRINGS:
            for end, spring in enumerate((member.end_springs.start, member.end_springs.end)):
                if spring:
                    joint_flexibility[row, end] = 1 / spring
                elif spring == 0:
                    released[row, end, MOMENT] = True
    released[truss] |= [is_moment(name) and name in kind.member_forces for name in names]
    has_curves = has_curves and kind is not SPACE
    inextensible &= kind is not GRILLAGE
    joint_flexibility[released[:, :, MOMENT]] = 0.0

    corners = (xy[ends] @ [1, 1j]).astype(complex) if has_curves else None
    arcs = (
        None
        if corners is None
        else Arcs.through(corners[:, 0], corners[:, 1], [drawn_curve(model, m) for m in members])
    )
    unstrained = inextensible & (arcs.curved if arcs else False)
    sections = model.sections
    return Members(
        names=list(model.members),
        ends=ends,
        length=np.where(arcs.curved, arcs.length, length) if arcs else length,
        chord=length,
        arcs=arcs,
        secant=secant,
        cable=cable,
        unstrained=unstrained,
        direction=np.divide(chord[:, :2], plan[:, None], out=np.tile([1.0, 0.0], (count, 1)), where=plan[:, None] > 0),
        truss=truss,
        released=released,
        joint_flexibility=joint_flexibility,
        inextensible=inextensible & ~unstrained,
        profiles=[
            Profile(
                model.materials[material],
                sections[start],
                None if end in (None, start) else sections[end or ""],
                not kind.is_plane,
            )
            for material, start, end in kinds
        ],
        profile=np.array(profile, dtype=np.intp),
    )
