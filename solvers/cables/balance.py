"""A trial equilibrium of cables and their nodes, and a step from one to the next."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from solvers.arrays import Floats, as_pairs
from solvers.cables.marching import March


class Balance(NamedTuple):
    moved: Floats
    pulls: Floats
    """At each cable's start, shape (cables, 2)."""
    lengths: Floats
    marches: list[March]
    gaps: Floats
    """What is out of balance: in the nodes' movements, each cable's reach, and the points to hang through."""

    @property
    def end_pulls(self) -> Floats:
        return pairs([each.end_pull for each in self.marches])


class Correction(NamedTuple):
    moved: Floats
    pulls: Floats
    lengths: Floats


def pairs(values: Sequence[complex]) -> Floats:
    return as_pairs(np.array(values, dtype=complex))
