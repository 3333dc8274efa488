"""The influence lines of every section of a structure, from a few solves for each member on the path.

With a unit load at x, the forces and movements at the start of any member are polynomials in x. An effect at a
section follows from those five by statics, plus the load's own part if it lies between the start and the section.
"""

from dataclasses import replace
from functools import cached_property

import numpy as np

from solvers.arrays import Floats, Ints, expand, turn_back
from solvers.errors import InputError
from solvers.functions import polynomials
from solvers.functions.piecewise import Pieces, Piecewise
from solvers.linear.state import State
from solvers.linear.system import LinearSystem
from solvers.members.loads import Concentrated
from solvers.members.profile import TAPER_DEGREE
from solvers.members.statics import chord_forces
from solvers.model.kinds import SPACE, is_force
from solvers.moving.paths import Route, arched
from solvers.progress import checkpoint
from solvers.structure.loading import Loading

_MOST_VALUES = 2e7


class Sweep:
    """It holds no factorisation. The path's pieces include one of no width on each node that needs it."""

    def __init__(self, system: LinearSystem, route: Route) -> None:
        self.frame = frame = system.frame
        self.route, members = route, frame.members
        self._cuts = members.pieces
        self._lay_pieces()
        self.across = self._downwards()
        """The unit load in each member's axes."""
        real = self._member >= 0
        self._samples = np.where(
            real, np.where((members.tapered | members.curved)[self._member], TAPER_DEGREE + 4, 4), 1
        )
        if self._samples.sum() * len(members) > _MOST_VALUES:
            raise InputError(
                "The path has too many members for an envelope of so large a structure. Ask for one effect at a time.",
                [route.name] if route.name else [],
            )
        self._states: list[State] = []
        for piece in range(len(self._node)):
            checkpoint()
            self._states += [system.solve(loading) for loading in self._unit_loads(piece)]
        self._forces = self._fitted([self._start_forces(state) for state in self._states])
        self.loaded = np.isin(np.arange(len(members)), self._member)
        self.size = self._forces.shape[1] * self._forces.shape[2]
        """A measure of the work for one line."""

    @cached_property
    def give(self) -> float:
        """The size of the movements under the unit load."""
        return max(state.noise("uy") for state in self._states) * 1e10

    def reactions(self, nodes: Ints) -> Piecewise:
        """For each node, a line for each force."""
        coef = self._fitted([state.reactions[nodes] for state in self._states]).transpose(0, 3, 1, 2)
        count = coef.shape[1] * len(nodes)
        pieces = Pieces(
            np.repeat(np.arange(count), len(self._start)), np.tile(self._start, count), np.tile(self._end, count)
        )
        return Piecewise(pieces, coef.reshape(len(pieces), -1))

    def lines(self, quantity: str, member: Ints, at: Floats) -> Piecewise:
        """A line for each section, of a member force or the deflection. In the plane, not that of a curve."""
        if quantity == "deflection":
            by_movements, by_forces = self._deflection_weights(member, at)
            coef = np.einsum("spdk,sk->spd", self._movements[member], by_movements)
            coef += np.einsum("spdk,sk->spd", self._forces[member], by_forces)
        else:
            coef = np.einsum("spdk,sk->spd", self._forces[member], self._weights(quantity, member, at))
        line, piece = np.divmod(np.arange(coef.shape[0] * coef.shape[1]), coef.shape[1])
        coef = coef.reshape(len(line), -1)

        own = np.flatnonzero(self._member[piece] == member[line])
        section, (first, last) = at[line[own]], self._at[piece[own]].T
        share = (section - first) / (last - first)
        if (bent := np.flatnonzero(arched(self.frame)[member[line[own]]] & (share > 0) & (share < 1))).size:
            x = [self.frame.position(member[line[own[bent]]], each[bent])[:, 0] for each in (section, first, last)]
            share[bent] = (x[0] - x[1]) / (x[2] - x[1])
        inside = (share > 1e-10) & (share < 1 - 1e-10)
        behind = ~inside & ((first + last) / 2 < section)
        part, needed = np.zeros((len(own), coef.shape[1])), inside | behind
        if needed.any():
            part[needed] = self._own_part(
                quantity, member[line[own[needed]]], section[needed], self._places[piece[own[needed]]]
            )
        coef[own[behind]] += part[behind]

        # The piece that holds the section is cut in two there.
        cut, share = own[inside], share[inside]
        t = np.insert(np.tile([0.0, 1.0], (len(line), 1)), cut, np.column_stack([0 * share, share]), axis=0)
        rows = np.insert(np.arange(len(line)), cut, cut)
        halves = cut + np.arange(len(cut))
        t[halves + 1, 0] = share
        line, piece, coef = line[rows], piece[rows], coef[rows]
        coef[halves + (last < first)[inside]] += part[inside]
        halves = np.append(halves, halves + 1)
        coef[halves] = polynomials.restrict(coef[halves], *t[halves].T)
        start, end = (self._start[piece, None] * (1 - t) + self._end[piece, None] * t).T
        return Piecewise(Pieces(line, start, end), coef)

    def _downwards(self) -> Floats:
        direction = self.frame.members.direction
        return turn_back(np.array([0.0, -1.0]) + 0 * direction, direction)

    def _start_forces(self, state: State) -> Floats:
        """N, V and M, then any others, in the chord's axes."""
        return chord_forces(self.frame.members, state.basic, state.simple_reactions)[:, 0]

    def _start_movements(self, state: State) -> tuple[Piecewise, ...]:
        return state.shape.v, state.shape.rotation

    def _deflection_weights(self, member: Ints, at: Floats) -> tuple[Floats, Floats]:
        """What each of the start's movements, and each of its forces, adds to the deflection at some sections."""
        _, _, by_moment, by_bending, by_shear = (function.at(member, at) for function in self._bending)
        return np.column_stack([1 + 0 * at, at]), np.column_stack([0 * at, by_bending - by_shear, by_moment])

    def _weights(self, quantity: str, member: Ints, at: Floats) -> Floats:
        """What each of the start's forces adds at some sections."""
        offset, tangent = self.frame.members.local(member, at)
        return np.column_stack(
            {
                "N": [tangent.real, -tangent.imag, 0 * at],
                "V": [tangent.imag, tangent.real, 0 * at],
                "M": [offset.imag, offset.real, 1 + 0 * at],
            }[quantity]
        )

    def _own_part(self, quantity: str, member: Ints, section: Floats, x: Floats) -> Floats:
        """What a load adds beyond itself, as a polynomial through its values at the places `x` of its member."""
        load, terms, s = (self.across[member, :2] @ [1, 1j])[:, None], x.shape[1], section[:, None]
        offset, tangent = (value[:, None] for value in self.frame.members.local(member, section))
        if quantity in ("N", "V"):
            seen = load * tangent.conj()
            return np.pad(seen.imag if quantity == "V" else -seen.real, ((0, 0), (0, terms - 1)))
        if quantity == "M":
            arm = offset - self.frame.members.local(np.repeat(member, terms), x.ravel())[0].reshape(x.shape)
            return polynomials.interpolate((arm.conj() * load).imag)
        slope, turn, drop, bend, shear = (
            f.at(np.repeat(member, terms), x.ravel()).reshape(x.shape) for f in self._bending
        )
        _, _, drop_there, bend_there, shear_there = (f.at(member, section)[:, None] for f in self._bending)
        # ∫ₓˢ (s − u)(u − x)/EI du − ∫ₓˢ du/GAs
        bent = bend_there - bend - (s - x) * turn - x * (drop_there - drop - (s - x) * slope)
        return polynomials.interpolate(load.imag * (bent - shear_there + shear))

    @cached_property
    def _bending(self) -> tuple[Piecewise, ...]:
        """From each member's start: ∫1/EI, ∫u/EI, their integrals again, and ∫1/GAs."""
        members, cuts = self.frame.members, self._cuts
        soft = members.along("1/EI", cuts)
        slope, turn = soft.integral(), (soft * Piecewise.constant(cuts, np.ones(len(members))).integral()).integral()
        return slope, turn, slope.integral(), turn.integral(), members.along("1/GAs", cuts).integral()

    @cached_property
    def _movements(self) -> Floats:
        values = []
        for state in self._states:
            checkpoint()
            # A copy, so that the whole shape is not kept.
            shape = self._start_movements(replace(state))
            values.append(np.column_stack([f.coef[f.pieces.first, 0] for f in shape]))
        return self._fitted(values)

    def _lay_pieces(self) -> None:
        """Sets each piece's distances, its member and the places on that, or else its node."""
        route, members = self.route, self.frame.members
        count = len(route.nodes)
        if route.members is None:
            self._start, self._end = np.append(0.0, route.distance), np.append(route.distance, route.length)
            self._member, self._at, self._node = np.full(count + 1, -1), np.zeros((count + 1, 2)), route.nodes
            self._places = self._at
            return
        if len(set(route.members.tolist())) < len(route.members):
            raise InputError(f"Path {route.name} runs twice along one member.", [route.name or ""])
        leg, _, at, distances = route.over(self.frame, self._cuts)
        sliding = [is_force(name) for name in SPACE.member_forces[: members.released.shape[2]]]
        freed = np.append(members.released[route.members][:, :, sliding].any(axis=(1, 2)), True)
        nodes = np.flatnonzero(freed | np.roll(freed, 1))
        place = np.searchsorted(leg, nodes)
        self._start, self._end = np.insert(distances, place, route.distance[nodes, None], axis=0).T
        self._member, self._at = np.insert(route.members[leg], place, -1), np.insert(at, place, 0.0, axis=0)
        uneven = (members.tapered | members.curved)[route.members].any()
        places = route.samples(self.frame, leg, at, distances, TAPER_DEGREE + 4 if uneven else 4)
        self._places = np.insert(places, place, 0.0, axis=0)
        self._node = np.insert(np.full(len(leg), -1), place, route.nodes[nodes])

    def _unit_loads(self, piece: int) -> list[Loading]:
        none, member = Loading.none(self.frame), self._member[piece : piece + 1]
        if member[0] < 0:
            none.forces[self._node[piece], self.frame.kind.up] = -1.0
            return [none]
        first, last = self._at[piece]
        force = np.append(self.across[member[0]], np.zeros(1 if self.frame.kind.is_plane else 3))[None]
        places = self._places[piece]
        if self._samples[piece] < len(places):
            places = first + (last - first) * polynomials.interpolation_points(self._samples[piece] - 1)
        return [
            replace(none, on_members=replace(none.on_members, points=Concentrated(member, at[None], force)))
            for at in places
        ]

    def _fitted(self, samples: list[Floats]) -> Floats:
        """Polynomials from each solve's values (things, k), in the shape (things, pieces, powers, k)."""
        values = np.array(samples)
        if self.route.members is None:
            held = np.concatenate([values[:1], values, values[-1:]])
            return np.ascontiguousarray(np.stack([held[:-1], np.diff(held, axis=0)], axis=1).transpose(2, 0, 1, 3))
        coef = np.zeros((values.shape[1], len(self._samples), self._samples.max(), values.shape[2]))
        piece, _ = expand(self._samples)
        for count in np.unique(self._samples).tolist():
            chosen = values[self._samples[piece] == count].reshape(-1, count, *values.shape[1:]).transpose(2, 0, 3, 1)
            fitted = polynomials.interpolate(chosen.reshape(-1, count)).reshape(chosen.shape)
            coef[:, self._samples == count, :count] = fitted.transpose(0, 1, 3, 2)
        return coef
