"""The lengths with which cables hang through given points.

A frame that gives way can allow a second answer, in which a far shorter cable drags its ends to the point. The one that
is meant is the first that is met as a slack cable is drawn in.
"""

from collections.abc import Callable, Mapping
from contextlib import suppress

import numpy as np

from solvers.arrays import Floats, largest
from solvers.cables.balance import Balance
from solvers.cables.equilibrium import Equilibrium
from solvers.cables.marching import Lost
from solvers.errors import NoAnswerError, named

Through = Mapping[int, complex]

_MOST_ROUNDS = 40
# Newton's own answer is trusted if its level pulls are about those of statics, or if the nodes hardly move.
_AS_EXPECTED, _HARDLY = (0.5, 2.0), 1e-3
# As shares of themselves. A shallow cable then loses at most half of its spare length in a round.
_MOST_PULL_CHANGE, _MOST_LENGTH_CHANGE = 0.25, 0.1
_NEAR = 0.01


def fit_lengths(
    equations: Callable[[Floats, Through], Equilibrium], lengths: Floats, through: Through, case: str | None
) -> tuple[Equilibrium, Balance]:
    """`equations` takes lengths, and the points that replace some of them."""
    seeking, rows = equations(lengths, through), list(through)
    pulls, lengths = seeking.guess(case)
    found = None
    with suppress(NoAnswerError):
        found = seeking.solve(case, pulls, lengths)
    if found and _passes(found, rows):
        ratios = found.pulls[rows, 0] / pulls[rows, 0]
        still = largest(found.moved) < _HARDLY * found.lengths[rows].min()
        if still or (_AS_EXPECTED[0] < ratios.min() and ratios.max() < _AS_EXPECTED[1]):
            return seeking, found
    for _ in range(_MOST_ROUNDS):
        held = equations(lengths, {})
        moved, pulls = held.solve(case, *held.guess(case))[:2]
        try:
            here = seeking.balance_at(moved, pulls, lengths)
            step = seeking.correction(here)
        except (Lost, np.linalg.LinAlgError):
            break
        if not (np.isfinite(step.lengths).all() and _passes(here, rows)):
            break
        size = max(
            largest(np.hypot(*step.pulls[rows].T) / (np.hypot(*pulls[rows].T) + seeking.slack)) / _MOST_PULL_CHANGE,
            largest(step.lengths / lengths) / _MOST_LENGTH_CHANGE,
        )
        if size < _NEAR:
            if (found := seeking.finish(here)) and _passes(found, rows):
                return seeking, found
            break
        lengths = lengths + step.lengths / max(size, 1.0)
    names = [seeking.cables[row].name for row in rows]
    raise NoAnswerError(
        f"No length was found with which {named('cable', names)} can hang through the point given, under case {case}. "
        "Check the point, the cable's loads, and what holds its ends.",
        names,
    )


def _passes(balance: Balance, rows: list[int]) -> bool:
    """Whether each point's x is still between its cable's ends."""
    return all(balance.marches[row].passes_watched for row in rows)
