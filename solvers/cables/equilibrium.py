"""Newton's method for the cables' pulls and their nodes' movements.

With loads that stay put, the answer is the least of a convex complementary energy, so a search along each step makes
it converge from anywhere. Parts that may go slack start out stiffened, and are let go in stages.
"""

import math
from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import Literal

import numpy as np
from scipy.linalg import lapack

from solvers.arrays import Floats, largest
from solvers.cables.balance import Balance, Correction, pairs
from solvers.cables.failures import no_equilibrium, refuse_straightened
from solvers.cables.guess import hanging_through, lumped_loads, pull_for_length
from solvers.cables.host import Host
from solvers.cables.loads import LoadedCable
from solvers.cables.marching import Lost, March, march
from solvers.cables.response import flexibility, response
from solvers.errors import NoAnswerError, named
from solvers.progress import checkpoint

SLACK = 1e-11
"""As a share of the forces at work."""
_MOST_TRIALS = 600
# For each cable. One that is pulled nearly square to its load needs hundreds for each trial.
_MOST_STEPS = 4000
_CONVERGED = 1e-10
# A step this small is not worth taking.
_ARRIVED = 1e-12
_HARDLY_CHANGED = 1e-4


class Equilibrium:
    """`through` has the points that some cables must hang through; their lengths are then unknowns too."""

    def __init__(
        self,
        host: Host,
        cables: Sequence[LoadedCable],
        lengths: Floats,
        free: Floats,
        through: Mapping[int, complex],
        force: float,
    ) -> None:
        self._host, self.cables, self._lengths, self._free, self._through = host, cables, lengths, free, through
        self._chords = pairs([cable.end - cable.start for cable in cables])
        self._lumped = list(map(lumped_loads, cables, lengths.tolist()))
        loads = [float(np.abs(each).sum()) for each in self._lumped]
        strained = [
            cable.stiffness * abs(1 + cable.strain + (cable.misfit - abs(cable.end - cable.start)) / length) * 1e-3
            for cable, length in zip(cables, lengths, strict=True)
        ]
        self.force = max(force, *loads) or max(strained) or 1e-9 * cables[0].stiffness
        self.slack, self._trials, self._steps = SLACK * self.force, 0, 0
        self._following = [index for index, cable in enumerate(cables) if cable.follows_shape or index in through]
        self._may_slacken = any(not cable.lines for index, cable in enumerate(cables) if index not in through)
        self._least_pull = self.force * (0.01 if self._may_slacken else 1e-6)
        self._last: Balance | None = None
        self._responses: dict[int, tuple[tuple[complex, ...], Floats]] = {}

    def guess(self, case: str | None) -> tuple[Floats, Floats]:
        """Pulls and lengths to start from."""
        pulls, lengths = [], self._lengths.copy()
        for index, (cable, loads) in enumerate(zip(self.cables, self._lumped, strict=True)):
            if index in self._through:
                pull, lengths[index] = hanging_through(cable, loads, self._through[index], case)
            else:
                pull = pull_for_length(cable, loads, float(lengths[index]), self._least_pull)
            pulls.append(pull)
        return pairs(pulls), lengths

    def solve(self, case: str | None, pulls: Floats, lengths: Floats) -> Balance:
        """Loads that follow the shape have no energy, so if that search fails the gaps themselves are lessened."""
        slack = self._least_pull if self._may_slacken else SLACK * self.force
        for by_gaps in (False, True)[: 1 + bool(self._following)]:
            if found := self._search(0 * self._free, pulls, lengths, slack, by_gaps):
                return found
        raise no_equilibrium(self._host, self.cables, self._last, self._through, self.force, case)

    def finish(self, near: Balance) -> Balance | None:
        """From close to the answer."""
        return self._search(near.moved, near.pulls, near.lengths, SLACK * self.force, True)

    def balance_at(self, moved: Floats, pulls: Floats, lengths: Floats) -> Balance:
        self.slack, self._steps = SLACK * self.force, 0
        return self._at(moved, pulls, lengths)

    def correction(self, here: Balance) -> Correction:
        return self._step(here, self._matrix(here))

    def _search(self, moved: Floats, pulls: Floats, lengths: Floats, slack: float, by_gaps: bool) -> Balance | None:
        self.slack, self._trials, self._steps = slack, 0, 0
        with suppress(Lost, np.linalg.LinAlgError):
            if found := self._iterate(self._at(moved, pulls, lengths), SLACK * self.force, by_gaps):
                refuse_straightened(self.cables, found, self.force)
                self._refuse_indeterminate(found)
                return found
        return None

    def _iterate(self, here: Balance, final: float, by_gaps: bool) -> Balance | None:
        balanced, change, matrix = not here.gaps[: len(here.moved)].any(), np.inf, None
        boundless = 1e9 * (self.force + 1e-6 * max(cable.stiffness for cable in self.cables))
        while self._trials < _MOST_TRIALS:
            checkpoint()
            self._last, before, matrix = here, change, self._matrix(here) if matrix is None else matrix
            step = self._step(here, matrix)
            # A slack part can be far from closing its gap though its pull hardly changes.
            change, gap = self._size(here, step), largest(here.gaps) / largest(here.lengths)
            if not np.isfinite(change) or largest(here.pulls) > boundless:
                return None
            if self.slack == final and max(change, gap) < _ARRIVED:
                return here
            far = change > 1e-6 or gap > 1e-4
            # While it closes fast on the answer, the last derivatives serve again.
            if not (self.slack == final and change < min(1e-5, 0.01 * before)):
                matrix = None
            here, whole = self._advance(
                here, step, "gaps" if far and by_gaps else "energy" if far and balanced else None
            )
            balanced = balanced or whole
            if self.slack > final and balanced and max(change, gap) < 1e-2:
                slackest = min(float(np.abs(part.pull).min()) for each in here.marches for part in each.steps)
                self.slack = final if slackest > 30 * self.slack else max(self.slack / 20, final)
                here = self._at(*here[:3])
            elif self.slack == final and gap < 1e-3 and (change < _CONVERGED or (change < 1e-6 and gap < 1e-14)):
                return here
        return None

    def flexibilities(self, here: Balance) -> Floats:
        rows = zip(self.cables, here.marches, here.lengths.tolist(), strict=True)
        return np.array([flexibility(cable, found, length, self.slack) for cable, found, length in rows])

    def _march(self, index: int, moved: Floats, pull: Floats, length: float) -> March:
        cable, point = self.cables[index], self._through.get(index)
        like = self._last.marches[index] if self._last else None
        x = cable.start.real + moved.item(2 * self._host.ends.item(index, 0))
        watched = None if point is None else point.real
        found = march(cable, complex(*pull.tolist()), length, x, self.slack, watched, like)
        self._steps += len(found.steps) - len(cable.points) - 2 * len(cable.lines)
        if self._steps > _MOST_STEPS * len(self.cables):
            raise Lost
        return found

    def _at(self, moved: Floats, pulls: Floats, lengths: Floats) -> Balance:
        self._trials += 1
        host, shifts = self._host, moved.reshape(-1, 2)[self._host.ends]
        marches = [self._march(index, moved, pulls[index], float(length)) for index, length in enumerate(lengths)]
        forces = host.spring * moved + host.gather(pulls, -pairs([each.end_pull for each in marches]))
        short = self._chords + shifts[:, 1] - shifts[:, 0] - pairs([each.reach for each in marches])
        off = [
            self.cables[i].start.imag + shifts[i, 0, 1] + marches[i].height - p.imag for i, p in self._through.items()
        ]
        return Balance(
            moved,
            pulls,
            lengths,
            marches,
            np.concatenate([moved - self._free - host.flexibility @ forces, short.ravel(), off]),
        )

    def _matrix(self, here: Balance) -> Floats:
        """How the gaps follow the movements, the pulls, and the lengths that are sought."""
        host, size, count = self._host, len(here.moved), len(self.cables)
        changes = np.zeros((count, 5, 4))
        changes[:, 2, 0] = changes[:, 3, 1] = 1.0
        for index, each in enumerate(zip(self.cables, here.marches, here.lengths.tolist(), strict=True)):
            if index in self._following:
                changes[index] = self._response(index, here)
            else:
                changes[index, :2, :2] = flexibility(*each, self.slack)
        changes[:, 0, 0] += (least := self._least_give(here))
        changes[:, 1, 1] += least
        matrix = host.matrix(changes[:, :2, :2], changes[:, 2:4, :2], len(self._through))
        extras = dict(zip(self._through, range(size + 2 * count, len(matrix)), strict=True))
        for index in self._following:
            own, change = slice(size + 2 * index, size + 2 * index + 2), changes[index]
            start, end = (2 * host.ends[index]).tolist()
            by_length, by_x = (host.flexibility[:, end : end + 2] @ change[2:4, 2:]).T
            matrix[:size, start] += by_x
            matrix[own, start] -= change[:2, 3]
            if extra := extras.get(index):
                matrix[:size, extra], matrix[own, extra] = by_length, -change[:2, 2]
                matrix[extra, own], matrix[extra, extra] = change[4, :2], change[4, 2]
                matrix[extra, start], matrix[extra, start + 1] = change[4, 3], 1.0
        return matrix

    def _response(self, index: int, here: Balance) -> Floats:
        """The last one serves while the cable has hardly changed, as when only others are still settling."""
        found, length = here.marches[index], float(here.lengths[index])
        now = complex(*here.pulls[index].tolist()), found.end_pull, found.reach, length, self.slack
        then, known = self._responses.get(index, ((), None))
        if known is None or any(
            abs(new - old) > _HARDLY_CHANGED * abs(old) for new, old in zip(now, then, strict=True)
        ):
            self._responses[index] = now, (known := response(self.cables[index], found, length, self.slack))
        return known

    def _least_give(self, here: Balance) -> Floats:
        """An inextensible cable that is pulled straight has none, which could leave the equations singular."""
        return np.asarray(1e-9 * here.lengths / [cable.stiffness for cable in self.cables])

    def _step(self, here: Balance, matrix: Floats) -> Correction:
        scale = np.abs(matrix).max(axis=0)
        *_, scaled, singular = lapack.dgesv(matrix / scale, -here.gaps)
        if singular:
            raise np.linalg.LinAlgError("The matrix is singular.")
        step, size = scaled / scale, len(here.moved)
        lengths = np.zeros(len(here.lengths))
        lengths[list(self._through)] = step[size + here.pulls.size :]
        return Correction(step[:size], step[size : size + here.pulls.size].reshape(-1, 2), lengths)

    def _size(self, here: Balance, step: Correction) -> float:
        least = max(self.slack, 1e-3 * self.force)
        shares = [
            math.hypot(*change) / (max(math.hypot(*pull), abs(found.end_pull)) + least)
            for change, pull, found in zip(step.pulls.tolist(), here.pulls.tolist(), here.marches, strict=True)
        ]
        return largest(np.concatenate([shares, step.lengths / here.lengths, step.moved / here.lengths.max()]))

    def _advance(
        self, here: Balance, step: Correction, search: Literal["energy", "gaps"] | None
    ) -> tuple[Balance, bool]:
        """The next point, and whether the whole step was taken."""
        moved, pulls, lengths = step
        share = min(1.0, 0.2 / max(largest(lengths / here.lengths), 1e-300))
        for index, cable in enumerate(self.cables):
            # Loads that go by x need a cable that keeps its heading.
            level, change = here.pulls[index, 0], pulls[index, 0]
            by_x = cable.goes_by_x or index in self._through
            if (
                by_x
                and level * cable.heading > 0
                and change * cable.heading < -0.7 * abs(level)
                and abs((cable.end - cable.start).real) > 1e-3 * here.lengths[index]
            ):
                share = min(share, 0.7 * abs(level / change))

        def at(share: float) -> Balance:
            return self._at(here.moved + share * moved, here.pulls + share * pulls, here.lengths + share * lengths)

        def slope(point: Balance) -> float:
            """Of the complementary energy along the step."""
            return -float(point.gaps[len(moved) : len(moved) + pulls.size] @ pulls.ravel())

        trial, first = at(share), slope(here)
        if search == "gaps":
            while share > 1e-6 and np.linalg.norm(trial.gaps) > (1 - share / 4) * np.linalg.norm(here.gaps):
                trial = at(share := share / 2)
        if search != "energy" or self._through or first >= 0 or slope(trial) <= -0.3 * first:
            return trial, share == 1
        low, high = 0.0, share
        for _ in range(60):
            trial = at(share := (low + high) / 2)
            if abs(slope(trial)) <= -0.3 * first:
                break
            low, high = (low, share) if slope(trial) > 0 else (share, high)
        return trial, False

    def _refuse_indeterminate(self, here: Balance) -> None:
        """Shorten each straight, inextensible cable a little: if nothing else gives, any tension would do."""
        names, size, least = [], len(here.moved), self._least_give(here)
        for index, (cable, found) in enumerate(zip(self.cables, here.marches, strict=True)):
            length = cable.free_length(here.lengths[index])
            if not cable.give and length - abs(found.reach) < 1e-10 * length:
                own, gaps = slice(size + 2 * index, size + 2 * index + 2), np.zeros(len(here.gaps))
                gaps[own] = pairs([found.reach / abs(found.reach)])[0] * least[index]
                if np.hypot(*self.correction(here._replace(gaps=gaps)).pulls[index]) > 1e-4:
                    names.append(cable.name)
        if names:
            raise NoAnswerError(
                f"Any tension would do in {named('cable', names)}: straight and inextensible, between points that "
                "cannot give. Let a cable stretch, or give it some spare length.",
                names,
            )
