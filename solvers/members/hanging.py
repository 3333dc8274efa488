"""The shapes of solved cables."""

from typing import NamedTuple

import numpy as np

from solvers.arrays import Floats, Ints
from solvers.functions import polynomials
from solvers.functions.piecewise import Pieces, Piecewise
from solvers.model.arcs import Points


class Hanging(NamedTuple):
    """A line for each cable, along its unstretched length."""

    pieces: Pieces
    coef: Floats
    """In global axes: x and y of the offset from the start, then of the unit tangent. Shape (pieces, 4, terms)."""

    @staticmethod
    def through(pieces: Pieces, offset: Points, tangent: Points) -> "Hanging":
        """From values at each piece's interpolation points."""
        values = np.concatenate([offset.real, offset.imag, tangent.real, tangent.imag], axis=1)
        return Hanging(pieces, polynomials.interpolate(values.reshape(4 * len(pieces), -1)).reshape(len(pieces), 4, -1))

    def run(self, line: int) -> Piecewise:
        """The offset in x of one cable."""
        return Piecewise(self.pieces, self.coef[:, 0]).of_lines(np.array([line]))

    def at(self, line: Ints, at: Floats) -> tuple[Points, Points]:
        piece, t = self.pieces.locate(line, at)
        powers = t[:, None] ** np.arange(self.coef.shape[2])
        offset, tangent = np.einsum("pvk,pk->pv", self.coef[piece], powers, order="C").view(np.complex128).T
        return offset, tangent
