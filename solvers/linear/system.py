"""The stiffness equations of a stable structure, factorised once for every loading."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy import sparse

from solvers.arrays import Floats, largest
from solvers.errors import NoAnswerError, UnstableError, named
from solvers.linear.inextensible import close_gaps, penalty_roots
from solvers.linear.mechanics import mechanics_of
from solvers.linear.state import State
from solvers.model.kinds import SPACE
from solvers.model.values import SAME_PLACE
from solvers.progress import checkpoint
from solvers.stability.spins import Spins
from solvers.structure.factor import Matrix, dense_member_rows, member_rows, normal_solver, saddle_solver
from solvers.structure.frame import Frame
from solvers.structure.loading import Loading

# Out-of-balance force, as a share of the forces at work: the aim, and what is worth a second factorisation.
_BALANCED = 1e-11
_POOR = 1e-9
_USELESS = 1e-3
_MOST_REFINEMENTS = 12
# With so few freedoms and members, setting up a sparse matrix costs far more than the arithmetic that it saves.
_MOST_DENSE = 36


class _Balance(NamedTuple):
    displacements: Floats
    basic: Floats
    residual: float
    scale: float


class LinearSystem:
    """K = WᵀW, where W = (B G)ᵀ has a row for each member force and spring, and G Gᵀ is the basic stiffness.

    It owns a factorisation, which must be freed on the thread that made it. A State holds none.
    """

    def __init__(self, frame: Frame, spins: Spins | None = None) -> None:
        self.frame = frame
        members = frame.members
        self._mechanics, self._spins = mechanics_of(frame), spins
        self.flexibility = self._mechanics.flexibility()
        self._roots = self._mechanics.roots(self.flexibility)
        self._rigid = np.flatnonzero(members.inextensible & (self._roots[:, 0, 0] > 0))
        if self._rigid.size:
            self._roots[self._rigid, 0, 0] = penalty_roots(frame, self._roots, self._rigid)
        self._free = np.flatnonzero(~(frame.fixed | frame.idle | (spins.props if spins else False)))
        self._lever = frame.lever
        self._careful = False
        checkpoint()
        try:
            self._correct = self._by_stiffness()
        except np.linalg.LinAlgError:
            self._correct = self._by_forces_and_displacements()
        checkpoint()

    def solve(self, loading: Loading, *, shape_only: bool = False) -> State:
        """With `shape_only`, an imposed strain may force inextensible members, whose N then means nothing."""
        frame = self.frame
        reactions, size, applied, released, strained, elongation = self._mechanics.loaded(loading)
        if self._spins or frame.idle.any():
            self._refuse_unheld(applied - frame.joint_forces(released) if released.any() else applied, size)

        if released.any():
            strained += np.einsum("mij,mj->mi", self.flexibility, released)
        # However stiff it is, a member shares a load along its axis between its ends as an elastic one does.
        released[self._rigid, 0] = -strained[self._rigid, 0] / self.flexibility[self._rigid, 0, 0]
        strained[self._rigid, 0] = 0.0
        strained[:, 0] += elongation
        forced = (frame.deformations(loading.settlements) if loading.settlements.any() else 0.0) - strained
        restraint = released + self._stiffness_times(forced)

        # Forces that merely cancel, as when heat bends a free member, still set the level of rounding.
        floor = max(largest(applied / self._lever), size, 1e-4 * self._force_size(restraint))
        balance = self._balance(applied, loading.settlements, restraint, floor)
        if self._rigid.size:
            strains = not shape_only and forced[self._rigid, 0].any()
            imposed = self._imposed_size(loading.settlements, elongation) if strains else 0.0
            balance = self._hold_lengths(applied, balance, elongation, imposed)
        if not balance.residual < _USELESS:
            raise self._too_ill_conditioned()
        moved = balance.displacements
        return self._mechanics.state(
            frame,
            loading,
            moved - self._spins.part_of(moved) if self._spins else moved,
            balance.basic,
            reactions,
            residual=balance.residual if shape_only else max(balance.residual, self._rounding_in_stiff_loops(balance)),
            force_scale=balance.scale,
        )

    def self_stress_from(self, deformations: Floats) -> Floats:
        """The basic forces that imposed basic deformations leave in the structure, with no load."""
        nothing = np.zeros(self.frame.fixed.shape)
        restraint = self._stiffness_times(-deformations)
        balance = self._balance(nothing, nothing, restraint, 1e-4 * self._force_size(restraint))
        if self._rigid.size:
            balance = self._hold_lengths(nothing, balance, deformations[:, 0], 0.0)
        return balance.basic

    def _stiffness_times(self, deformations: Floats) -> Floats:
        strained = np.flatnonzero(np.abs(deformations) @ np.ones(deformations.shape[1]))
        if 4 * len(strained) > len(deformations):
            return self._forces_from(np.einsum("mij,mi->mj", self._roots, deformations))
        # An influence line or a plastic hinge strains one member only.
        forces, roots = np.zeros_like(deformations), self._roots[strained]
        forces[strained] = np.einsum("mij,mkj,mk->mi", roots, roots, deformations[strained])
        return forces

    def _forces_from(self, scaled: Floats) -> Floats:
        """Basic forces from the members' entries of W u."""
        count, width, _ = self._roots.shape
        return np.asarray(np.einsum("mij,mj->mi", self._roots, scaled.ravel()[: width * count].reshape(count, width)))

    def _force_size(self, basic: Floats) -> float:
        return largest(basic / self.frame.basic_lever)

    def _sparse_rows(self) -> Matrix:
        """W, with a column for each free freedom."""
        frame = self.frame
        rows = member_rows(frame, frame.equilibrium @ self._roots, self._free)
        if not frame.springs.any():
            return rows
        springs = Matrix(sparse.diags_array(np.sqrt(frame.springs.ravel())))
        return Matrix(sparse.vstack([rows, springs[np.flatnonzero(frame.springs)][:, self._free]]))

    def _dense_rows(self) -> Floats:
        frame, springs = self.frame, np.sqrt(self.frame.springs.ravel())
        rows = [dense_member_rows(frame, frame.equilibrium @ self._roots), np.diag(springs)[springs > 0]]
        return np.concatenate(rows)[:, self._free]

    def _by_stiffness(self) -> Callable[[Floats], tuple[Floats, Floats]]:
        small = self._free.size and max(self.frame.fixed.size, len(self._roots)) <= _MOST_DENSE
        rows = self._dense_rows() if small else self._sparse_rows()
        solve = normal_solver(rows, solid=self.frame.kind is SPACE)

        def correct(unbalanced: Floats) -> tuple[Floats, Floats]:
            displacements = solve(unbalanced)
            return displacements, rows @ displacements

        return correct

    def _by_forces_and_displacements(self) -> Callable[[Floats], tuple[Floats, Floats]]:
        """Slower, but with the square root of K's condition: for very fine meshes and very stiff links."""
        self._careful, rows = True, self._sparse_rows()
        scale = 1 / np.sqrt((rows * rows).sum(axis=0))
        count, weight = rows.shape[0], 1e-7
        try:
            solve = saddle_solver(Matrix(rows @ sparse.diags_array(scale)), -weight, 0.0)
        except np.linalg.LinAlgError:
            raise self._too_ill_conditioned() from None

        def correct(unbalanced: Floats) -> tuple[Floats, Floats]:
            solution = solve(np.concatenate([np.zeros(count), unbalanced * scale]))
            return solution[count:] * scale / weight, solution[:count]

        return correct

    def _balance(self, applied: Floats, displacements: Floats, basic: Floats, floor: float) -> _Balance:
        """Move the joints until they are in equilibrium.

        Forces are corrected beside the displacements, never recomputed from them: that keeps the force in
        a stiff member, whose strain is lost in the rounding of its ends' movements.
        """
        frame, free = self.frame, self._free
        u, q = displacements.copy(), basic.copy()
        previous = np.inf
        for attempt in range(_MOST_REFINEMENTS + 1):
            unbalanced = applied - frame.joint_forces(q) - frame.springs * u
            scale = max(floor, self._force_size(q))
            error = largest((unbalanced / self._lever).ravel()[free])
            stalled = attempt == _MOST_REFINEMENTS or (attempt > 1 and not error < previous / 2)
            if error <= (_BALANCED * scale if attempt else 0.0) or stalled:
                break
            previous = error
            step, scaled = self._correct(unbalanced.ravel()[free])
            u.ravel()[free] += step
            q += self._forces_from(scaled)
        residual = 0.0 if not error else error / scale if scale else np.inf
        if not residual <= _POOR and not self._careful:
            self._correct = self._by_forces_and_displacements()
            return self._balance(applied, displacements, basic, floor)
        return _Balance(u, q, residual, scale)

    def _imposed_size(self, settlements: Floats, elongation: Floats) -> float:
        """The size of the gaps imposed on inextensible members, before parts that cancel leave only rounding."""
        members, rigid = self.frame.members, self._rigid
        moved = np.abs(settlements[members.ends[rigid], : self.frame.kind.shifts]).sum(axis=(1, 2))
        parts = moved + np.abs(elongation[rigid]) + SAME_PLACE * members.length[rigid]
        return largest(parts * self._roots[rigid, 0, 0])

    def _hold_lengths(self, applied: Floats, balance: _Balance, elongation: Floats, imposed: float) -> _Balance:
        """Add the axial forces that take the strain out of the inextensible members."""
        frame, rigid = self.frame, self._rigid
        root = self._roots[rigid, 0, 0]
        nothing = np.zeros(frame.fixed.shape)

        def pull(amounts: Floats) -> Floats:
            basic: Floats = np.zeros_like(balance.basic)
            basic[rigid, 0] = root * amounts
            return basic

        def shortening(amounts: Floats) -> Floats:
            basic = pull(amounts)
            response = self._balance(nothing, nothing, basic, self._force_size(basic))
            return np.asarray(-root * frame.deformations(response.displacements)[rigid, 0])

        gaps = root * (frame.deformations(balance.displacements)[rigid, 0] - elongation[rigid])
        amounts, left = close_gaps(shortening, gaps)
        if imposed and largest(left) > 1e-7 * max(imposed, largest(gaps)):
            names = frame.members_named(rigid[np.abs(left) > 1e-4 * largest(left)])
            raise NoAnswerError(
                f"Heat, misfit or settlement would have to change the length of inextensible "
                f"{named('member', names)}, which takes an infinite force. Let one of them stretch.",
                names,
            )
        return self._balance(applied, balance.displacements, balance.basic + pull(amounts), balance.scale)

    def _rounding_in_stiff_loops(self, balance: _Balance) -> float:
        """The false self-stress, as a share of the forces, from rounding in a closed ring of stiff members.

        Such an error is in equilibrium, so the residual cannot show it. It is measured by imposing it.
        """
        members = self.frame.members
        shifts = np.abs(balance.displacements[:, : self.frame.kind.shifts]).sum(axis=1)
        rounding = np.repeat((shifts[members.ends[:, 0]] * np.finfo(float).eps)[:, None], self._roots.shape[1], axis=1)
        rounding[:, int("N" in self.frame.kind.member_forces) :] /= members.length[:, None]
        if not balance.scale or self._force_size(self._stiffness_times(rounding)) <= 1e-8 * balance.scale:
            return 0.0
        rounding *= np.random.default_rng(0).uniform(-1, 1, rounding.shape)
        return self._force_size(self.self_stress_from(rounding)) / balance.scale

    def _refuse_unheld(self, applied: Floats, size: float) -> None:
        frame, slight = self.frame, 1e-12 * max(size, largest(applied / self._lever)) * self._lever
        unheld = frame.idle & (np.abs(applied) > slight)
        if names := frame.nodes_named(unheld.any(axis=1) & (frame.degree == 0)):
            raise UnstableError(f"No member or support carries the load on {named('node', names)}.", names)
        if names := frame.nodes_named(np.flatnonzero(unheld.any(axis=1))):
            raise UnstableError(
                f"Nothing can carry the couple on {named('node', names)}: every member is hinged there. "
                "Put the couple on a member, or remove a hinge.",
                names,
            )
        if self._spins and (
            names := frame.nodes_named(
                np.flatnonzero((np.abs(self._spins.part_of(applied)) > 1e4 * slight).any(axis=1))
            )
        ):
            raise UnstableError(
                f"Nothing stops {named('node', names)} from spinning, and a couple turns them that way. "
                "Hold one of them against that rotation, or remove the couple.",
                names,
            )

    def _too_ill_conditioned(self) -> NoAnswerError:
        stiffness = self._roots[:, 0, 0]
        names = self.frame.members_named(np.unique([stiffness.argmin(), stiffness.argmax()]))
        return NoAnswerError(
            "The equations cannot be solved accurately: the structure is all but a mechanism, or its "
            f"stiffnesses differ too much. Check the properties of {named('member', names)}.",
            names,
        )
