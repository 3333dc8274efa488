"""The geometry of circular and parabolic members, many at once. Points and directions are complex numbers."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solvers.arrays import Bools, Floats, Ints, clamp, expand
from solvers.model.parts import Curve

Points = NDArray[np.complex128]

STRAIGHT, CIRCLE, PARABOLA, FAULTY = range(4)
# A curve that leaves its chord by less than this angle is straight.
_FLAT = 1e-9
# Pieces this short are polynomials of degree 11 to rounding: in radians, and in asinh of the slope.
_LONGEST_PIECE = {CIRCLE: 0.55, PARABOLA: 0.21}


class Arcs(NamedTuple):
    """A circle runs through angles, and a parabola through u = asinh(dy/dx), from `first` by `sweep`."""

    kind: Ints
    chord: Points
    length: Floats
    first: Floats
    sweep: Floats
    size: Floats
    """For a parabola: dx = size · cosh u du."""

    @staticmethod
    def through(start: Points, end: Points, curves: Sequence[Curve | None]) -> "Arcs":
        chord = end - start
        via = np.array([complex(*curve.through) if curve else np.nan for curve in curves], dtype=complex) - start
        kind = np.array([(CIRCLE if curve.shape == "circle" else PARABOLA) if curve else STRAIGHT for curve in curves])
        with np.errstate(all="ignore"):
            first, sweep, length, size = _parabolas(chord, via)
            if (circular := kind == CIRCLE).any():
                first[circular], sweep[circular], length[circular] = _circles(chord[circular], via[circular])
            apart = np.minimum(np.abs(via), np.abs(via - chord)) > 1e-9 * np.abs(chord)
            flat = apart & (np.abs(sweep) < _FLAT)
            sound = apart & (length < 1e4 * np.abs(chord)) & (np.abs(sweep) < 20)
        kind = np.where((kind == STRAIGHT) | flat, STRAIGHT, np.where(sound, kind, FAULTY)).astype(np.intp)
        bent = (kind == CIRCLE) | (kind == PARABOLA)
        first, sweep = np.where(bent, first, np.angle(chord)), np.where(bent, sweep, 0.0)
        return Arcs(
            kind, chord, np.where(bent, length, np.abs(chord)), first, sweep, np.where(kind == PARABOLA, size, 0.0)
        )

    @property
    def curved(self) -> Bools:
        return np.asarray(self.sweep != 0)

    def take(self, rows: Ints) -> "Arcs":
        return Arcs._make(column[rows] for column in self)

    def at(self, rows: Ints, distance: Floats) -> tuple[Points, Points]:
        """The offset from the start, and the unit tangent, in global axes."""
        parabolic = self.kind[rows] == PARABOLA
        if 0 < (count := np.count_nonzero(parabolic)) < len(rows):
            offset, tangent = np.empty((2, len(rows)), dtype=complex)
            for on in (parabolic, ~parabolic):
                offset[on], tangent[on] = self.at(rows[on], distance[on])
            return offset, tangent
        sweep, length = self.sweep[rows], self.length[rows]
        if count:
            return _on_parabolas(self.first[rows], sweep, self.size[rows], distance, sweep * (distance / length))
        turned = sweep * np.divide(distance, length, out=np.zeros(len(rows)), where=length > 0)
        half = np.cos(turned / 2) + 1j * np.sin(turned / 2)
        middle = np.exp(1j * self.first)[rows] * half
        shrink = np.divide(2 * half.imag, turned, out=np.ones(len(rows)), where=turned != 0)
        return distance * shrink * middle, middle * half

    def along(self, rows: Ints, run: Floats, near: Floats) -> Floats:
        """The distance at which x is `run` past the start's, on the same side of any upright tangent as `near`."""
        kind, chord, length, first, sweep, size = self.take(rows)
        with np.errstate(all="ignore"):
            bend, here = sweep / length, first + sweep * near / length
            sine = np.clip(np.sin(first) + bend * run, -1.0, 1.0)
            heading = np.copysign(np.sqrt(1 - sine**2), np.cos(here)) + 1j * sine
            circle = near + np.angle(heading * np.exp(-1j * here)) / bend
            parabola = _parabola_length(first, np.arcsinh(np.sinh(first) + run / size) - first, size)
            found = np.choose(kind, [run / chord.real * length, circle, parabola, run / chord.real * length])
        # The closed forms lose digits on a flat curve, which one step of Newton's method restores.
        found = np.clip(found, 0.0, length)
        offset, tangent = self.at(rows, found)
        step = np.divide(run - offset.real, tangent.real, out=np.zeros(len(rows)), where=np.abs(tangent.real) > 1e-3)
        return np.asarray(np.clip(found + step, 0.0, length))

    def turning(self, quarter: int = 1) -> tuple[Ints, Floats]:
        """Inner places where a tangent is level or upright; with `quarter` 2, only upright ones."""
        crests = (self.kind == PARABOLA) & (self.first * (self.first + self.sweep) < -1e-14) & (quarter == 1)
        tops = _parabola_length(self.first[crests], -self.first[crests], self.size[crests])
        if not (circles := (self.kind == CIRCLE).nonzero()[0]).size:
            return crests.nonzero()[0], tops
        share = (np.pi / 2 * np.arange(-9, 10, quarter) - self.first[circles, None]) / self.sweep[circles, None]
        inner = (share > 1e-7) & (share < 1 - 1e-7)
        rows = circles[inner.nonzero()[0]]
        return np.append(rows, crests.nonzero()[0]), np.append(share[inner] * self.length[rows], tops)

    def cuts(self) -> tuple[Ints, Floats]:
        """Where the curves are cut so that everything along them is a polynomial, to rounding, on each piece."""
        longest = np.where(self.kind == CIRCLE, _LONGEST_PIECE[CIRCLE], _LONGEST_PIECE[PARABOLA])
        counts = np.ceil(np.abs(self.sweep) / longest).astype(np.intp)
        rows, step = expand(np.maximum(counts - 1, 0))
        share = (step + 1) / counts[rows]
        on_parabola = _parabola_length(self.first[rows], share * self.sweep[rows], self.size[rows])
        turns = self.turning()
        at = np.where(self.kind[rows] == CIRCLE, share * self.length[rows], on_parabola)
        return np.append(rows, turns[0]), np.append(at, turns[1])

    def where_x(self, row: int, run: float) -> float:
        """The one distance at which x is `run` past the start's: −1 if there is none, and NaN if there are several."""
        rows, turns = self.turning(2)
        stops = np.sort([0.0, *turns[rows == row], self.length[row]])
        x, margin = self.at(np.full(len(stops), row), stops)[0].real, 1e-9 * self.length[row]
        found = [float(stop) for stop in stops[np.abs(x - run) <= margin * 1e-4]]
        for part in np.flatnonzero(
            (np.minimum(x[:-1], x[1:]) - margin < run) & (run < np.maximum(x[:-1], x[1:]) + margin)
        ):
            if np.abs(x[part : part + 2] - run).min() > margin * 1e-4:
                found += self.along(
                    np.array([row]), np.array([run]), stops[part : part + 2].mean(keepdims=True)
                ).tolist()
        return -1.0 if not found else found[0] if len(found) == 1 else np.nan


def _circles(chord: Points, via: Points) -> tuple[Floats, Floats, Floats]:
    """`first`, `sweep` and `length`, from the end and one other point, both measured from the start."""
    half = np.angle(via * np.conj(chord - via))
    return np.angle(chord) + half, -2 * half, np.abs(chord) / np.sinc(half / np.pi)


def _parabolas(chord: Points, via: Points) -> tuple[Floats, Floats, Floats, Floats]:
    """The same, and `size`."""
    mean, run = chord.imag / chord.real, chord.real
    change = (via.imag / via.real - mean) / (via.real - run) * run
    low, high = mean - change, mean + change
    cross = high * np.hypot(1, low), low * np.hypot(1, high)
    sweep = np.arcsinh(np.where(low * high > 0, 4 * change * mean / (cross[0] + cross[1]), cross[0] - cross[1]))
    first, size = np.arcsinh(low), run / (2 * change)
    return first, sweep, _parabola_length(first, sweep, size), size


def _parabola_length(first: Floats, gone: Floats, size: Floats) -> Floats:
    return np.asarray(np.abs(size * (np.cosh(2 * first + gone) * np.sinh(gone) + gone) / 2))


def _on_parabolas(first: Floats, sweep: Floats, size: Floats, distance: Floats, gone: Floats) -> tuple[Points, Points]:
    """Halley's method for the change in u, from the guess `gone`."""
    wanted = np.copysign(2 / size, sweep) * distance
    low, high = np.minimum(sweep, 0), np.maximum(sweep, 0)
    gone, close = clamp(gone, low, high), 1e-5 * np.minimum(high - low, 1.0)
    for _ in range(60):
        here = first + gone
        step = (np.cosh(first + here) * np.sinh(gone) + gone - wanted) / (np.cosh(2 * here) + 1)
        step /= clamp(1 - step * np.tanh(here), 0.5, 2.0)
        gone = clamp(gone - step, low, high)
        if (np.abs(step) < close).all():
            break
    half = gone / 2
    run, slope = 2 * size * np.sinh(half) * np.cosh(first + half), np.sinh(first + gone)
    return run * (1 + 0.5j * (np.sinh(first) + slope)), np.sign(size * sweep) / np.hypot(1, slope) * (1 + 1j * slope)
