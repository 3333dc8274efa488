"""Piecewise polynomials over many lines at once: a line is a member, or a load path."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from solvers.arrays import Bools, Floats, Ints, clamp, expand, run_starts, running_sum
from solvers.functions import polynomials

_SAME_PLACE = 1e-9


@dataclass(frozen=True, eq=False)
class Pieces:
    """Intervals that tile each line from 0 to its length, sorted by line and then by distance."""

    line: Ints
    start: Floats
    end: Floats

    @staticmethod
    def cut(lengths: Floats, line: Ints, at: Floats) -> "Pieces":
        """Lines of these lengths, cut at the given places; cuts that all but coincide count once."""
        margin = _SAME_PLACE * lengths[line]
        inside = (at > margin) & (at < lengths[line] - margin)
        lines = np.concatenate([np.arange(len(lengths)), line[inside]])
        starts = np.concatenate([np.zeros(len(lengths)), at[inside]])
        order = np.lexsort((starts, lines))
        lines, starts = lines[order], starts[order]
        distinct = starts == 0
        distinct[1:] |= starts[1:] - starts[:-1] > _SAME_PLACE / 2 * lengths[lines[1:]]
        lines, starts = lines[distinct], starts[distinct]
        following = np.concatenate([starts[1:], starts[:1]])
        return Pieces(lines, starts, np.where(following == 0, lengths[lines], following))

    def __len__(self) -> int:
        return len(self.line)

    @cached_property
    def width(self) -> Floats:
        return self.end - self.start

    @cached_property
    def first(self) -> Ints:
        """The first piece of each line."""
        return run_starts(self.line)

    @cached_property
    def last(self) -> Ints:
        return np.asarray(np.append(self.first, len(self))[1:] - 1)

    @cached_property
    def rank(self) -> Ints:
        """Each piece's place along its line."""
        return np.arange(len(self)) - self.first[self.line]

    @cached_property
    def _keys(self) -> np.ndarray:
        # Complex numbers sort by real part and then by imaginary part: here by line, then distance.
        return self.line + 1j * self.start

    @cached_property
    def _margins(self) -> Floats:
        return _SAME_PLACE * self.end[self.last]

    @cached_property
    def _divisors(self) -> Floats:
        return np.where(self.width > 0, self.width, 1.0)

    def locate(self, line: Ints, at: Floats, before: Bools | bool = False) -> tuple[Ints, Floats]:
        """The piece that holds each place, and t within it. On a cut: the piece after, or before."""
        margin = self._margins[line]
        nudged = at + (margin if before is False else np.where(before, -margin, margin))
        piece = np.maximum(self._keys.searchsorted(line + 1j * nudged) - 1, self.first[line])
        return piece, clamp((at - self.start[piece]) / self._divisors[piece], 0.0, 1.0)

    def distance(self, piece: Ints, t: Floats) -> Floats:
        return np.where(t == 1, self.end[piece], self.start[piece] + t * self.width[piece])

    def spread(self, counts: Ints) -> tuple[Ints, Floats]:
        """Evenly spaced places, `counts` (two or more) on each piece, its ends included."""
        piece, step = expand(counts)
        return piece, step / (counts[piece] - 1)


class Stations(NamedTuple):
    """Places on a function, sorted along each line, with its values there."""

    piece: Ints
    t: Floats
    line: Ints
    at: Floats
    value: Floats

    def take(self, index: Ints | Bools) -> "Stations":
        return Stations(self.piece[index], self.t[index], self.line[index], self.at[index], self.value[index])


@dataclass(frozen=True, eq=False)
class Piecewise:
    """A polynomial on each piece, in t, which runs from 0 to 1 across the piece."""

    pieces: Pieces
    coef: Floats

    @staticmethod
    def constant(pieces: Pieces, values: Floats) -> "Piecewise":
        """One value for each line."""
        return Piecewise(pieces, values[pieces.line, None])

    def __add__(self, other: "Piecewise") -> "Piecewise":
        return Piecewise(self.pieces, polynomials.add(self.coef, other.coef))

    def __sub__(self, other: "Piecewise") -> "Piecewise":
        return self + other * -1.0

    def __mul__(self, other: "Piecewise | Floats | float") -> "Piecewise":
        """The product with a function, with a number for each line, or with one number."""
        if isinstance(other, Piecewise):
            return Piecewise(self.pieces, polynomials.multiply(self.coef, other.coef))
        factor = other[self.pieces.line, None] if isinstance(other, np.ndarray) else other
        return Piecewise(self.pieces, self.coef * factor)

    def of_lines(self, lines: Ints) -> "Piecewise":
        """Some of its lines, numbered in the order given."""
        pieces = self.pieces
        line, step = expand((pieces.last - pieces.first + 1)[lines])
        rows = pieces.first[lines[line]] + step
        return Piecewise(Pieces(line, pieces.start[rows], pieces.end[rows]), self.coef[rows])

    def on(self, piece: Ints, t: Floats) -> Floats:
        return polynomials.evaluate(self.coef[piece], t)

    def at(self, line: Ints, at: Floats, before: Bools | bool = False) -> Floats:
        return self.on(*self.pieces.locate(line, at, before))

    def stations(self, piece: Ints, t: Floats) -> Stations:
        return Stations(piece, t, self.pieces.line[piece], self.pieces.distance(piece, t), self.on(piece, t))

    @property
    def final(self) -> Floats:
        """The value at the end of each line."""
        return np.asarray(self.coef[self.pieces.last].sum(axis=1))

    def integral(self, steps: Floats | None = None) -> "Piecewise":
        """The integral from the start of each line, plus `steps`: a jump at the start of each piece."""
        pieces, rate = self.pieces, polynomials.trim(self.coef)
        coef = np.zeros((len(pieces), rate.shape[1] + 1))
        coef[:, 1:] = rate * pieces.width[:, None] / np.arange(1.0, coef.shape[1])
        gained = np.zeros(len(pieces))
        gained[1:] = coef[:-1].sum(axis=1)
        gained[pieces.first] = 0.0
        coef[:, 0] = running_sum(gained if steps is None else gained + steps, pieces.rank)
        return Piecewise(pieces, coef)

    @cached_property
    def critical(self) -> Stations:
        """Every place where an extreme can lie: both ends of each piece, and its turning points."""
        turning = polynomials.sign_changes(polynomials.differentiate(self.coef))
        return self.stations(*polynomials.with_ends(len(self.pieces), *turning))

    def extreme(self, sign: float) -> Stations:
        """The greatest (sign 1) or least (sign −1) value on each line; of equal ones, the first."""
        critical = self.critical
        value = sign * critical.value
        first = run_starts(critical.line)
        rounding = 1e-13 * np.maximum.reduceat(np.abs(value), first)
        best = np.flatnonzero(value >= (np.maximum.reduceat(value, first) - rounding)[critical.line])
        return critical.take(best[run_starts(critical.line[best])])

    def split_at_zeros(self) -> "Piecewise":
        """The same function on pieces that each keep one sign."""
        piece, t = polynomials.with_ends(len(self.pieces), *polynomials.sign_changes(self.coef))
        left = np.flatnonzero(piece[:-1] == piece[1:])
        piece, start, end = piece[left], t[left], t[left + 1]
        old = self.pieces
        pieces = Pieces(old.line[piece], old.distance(piece, start), old.distance(piece, end))
        return Piecewise(pieces, polynomials.restrict(self.coef[piece], start, end))

    def vanishes(self, noise: float) -> Bools:
        """For each line, whether the function is nothing but rounding all along it."""
        return np.asarray(np.maximum.reduceat(np.abs(self.coef).sum(axis=1), self.pieces.first) <= noise)

    def means(self) -> Floats:
        """The mean value on each piece."""
        return self.coef @ (1 / np.arange(1.0, self.coef.shape[1] + 1))

    def zeros(self, noise: float) -> Stations:
        """Where the function passes through zero from one sign to the other without a jump."""
        split = self.split_at_zeros()
        mean = split.means()
        signed = np.flatnonzero(np.abs(mean) > noise)
        left, right = signed[:-1], signed[1:]
        pieces = split.pieces
        crossing = (
            (pieces.line[left] == pieces.line[right])
            & ((mean[left] > 0) != (mean[right] > 0))
            & (pieces.start[right] - pieces.end[left] <= 1e-6 * pieces.end[pieces.last[pieces.line[left]]])
            & (np.abs(split.coef[left].sum(axis=1) - split.coef[right, 0]) <= 10 * noise)
        )
        left = left[crossing]
        return self.stations(*self.pieces.locate(pieces.line[left], pieces.end[left]))
