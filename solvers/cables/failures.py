"""Why cables have no equilibrium, and which one is to blame."""

from collections.abc import Container, Sequence

import numpy as np

from solvers.arrays import largest
from solvers.cables.balance import Balance
from solvers.cables.host import Host
from solvers.cables.loads import LoadedCable
from solvers.errors import NoAnswerError


def refuse_straightened(cables: Sequence[LoadedCable], here: Balance, force: float) -> None:
    """No finite tension holds a load across a straight cable: one that seems to has met only the rounding."""
    for cable, found, length in zip(cables, here.marches, here.lengths.tolist(), strict=True):
        if cable.give or cable.free_length(length) - abs(found.reach) >= 1e-10 * length:
            continue
        carried = (step.pull[-1] - found.steps[0].pull[0] for step in found.steps)
        if max(abs((load * found.reach.conjugate()).imag) for load in carried) > 1e-6 * force * length:
            raise _too_short(cable)


def no_equilibrium(
    host: Host,
    cables: Sequence[LoadedCable],
    last: Balance | None,
    sought: Container[int],
    force: float,
    case: str | None,
) -> NoAnswerError:
    """Judged from the `last` trial. The lengths of some cables are `sought`, so those cannot be too short."""
    index = 0
    if last and largest(last.pulls) > 1e4 * force:
        index = int(np.hypot(*last.pulls.T).argmax())
        if not cables[index].give and index not in sought:
            return _too_short(cables[index])
    elif last:
        short = last.gaps[len(last.moved) :][: last.pulls.size].reshape(-1, 2)
        index = int(np.nan_to_num(np.hypot(*short.T) / last.lengths).argmax())
    name, advice = cables[index].name, "Check its length, its loads, and what holds its ends."
    if last and largest(last.moved.reshape(-1, 2)[host.ends[index]]) > 0.2 * last.lengths[index]:
        advice = "It drags an end far out of place: check what holds its ends."
    return NoAnswerError(f"No equilibrium was found for cable {name} under case {case}. {advice}", [name])


def _too_short(cable: LoadedCable) -> NoAnswerError:
    return NoAnswerError(
        f"Cable {cable.name} cannot reach: it is inextensible, and too short to hang between its ends.", [cable.name]
    )
