"""The linear frame that the cables pull on, condensed to the nodes that they join."""

from collections.abc import Iterable
from dataclasses import replace as replace_field
from functools import cached_property

import numpy as np
from msgspec.structs import replace

from solvers.arrays import Bools, Floats, Ints, sum_by
from solvers.errors import NoAnswerError
from solvers.linear.state import State
from solvers.linear.system import LinearSystem
from solvers.model.parts import Member, Releases
from solvers.model.project import Model
from solvers.progress import checkpoint
from solvers.stability.mechanisms import Mechanisms, find_mechanisms
from solvers.structure.frame import Frame
from solvers.structure.loading import Loading
from solvers.structure.problems import checked_loadings

MOST_NODES = 600
_WEIGHTLESS = "\0"
_SOFTNESS = 1e-4


def without_cables(model: Model) -> Model:
    """Each cable becomes a bar that carries nothing, so that members and nodes keep their numbers."""
    cables = {name for name, member in model.members.items() if member.type == "cable"}
    members, materials = dict(model.members), dict(model.materials)
    for name in cables:
        own = members[name]
        materials[_WEIGHTLESS + own.material] = replace(materials[own.material], unit_weight=0.0)
        members[name] = Member(own.nodes, _WEIGHTLESS + own.material, own.section, "truss", Releases(end=("N",)))
    cases = {
        name: replace(case, loads=tuple(load for load in case.loads if getattr(load, "member", None) not in cables))
        for name, case in model.cases.items()
    }
    return replace(model, members=members, materials=materials, cases=cases)


class Host:
    """Without its cables the frame may be a mechanism, so soft springs hold their nodes. Loads then cancel those.

    Movements and forces here are flat arrays: x and y of each of `nodes`, in global axes.
    """

    def __init__(self, bare: Frame, rows: Iterable[int]) -> None:
        members, rows = bare.members, np.array(list(rows), dtype=np.intp)
        self.nodes, ends = np.unique(members.ends[rows], return_inverse=True)
        self.ends = ends.reshape(-1, 2)
        self._freedoms = 2 * self.ends.T[:, :, None] + np.arange(2)
        if len(self.nodes) > MOST_NODES:
            raise NoAnswerError(f"Cables can join up to {MOST_NODES} nodes, and these join {len(self.nodes):,}.")
        self.spring = _SOFTNESS * float(np.median(1 / (members.constant("1/EA") * members.chord)[rows]))
        held = Frame(bare.model)
        held.springs[self.nodes, :2] += self.spring * ~held.fixed[self.nodes, :2]
        self._system = LinearSystem(held)
        self.flexibility = np.zeros((2 * len(self.nodes),) * 2)
        for column in np.flatnonzero(np.repeat(~held.fixed[self.nodes, :2].all(axis=1), 2)).tolist():
            checkpoint()
            self.flexibility[:, column] = self.movements(
                self.solve(Loading.none(held), np.eye(1, len(self.flexibility), column)[0])
            )

    def solve(self, loading: Loading, forces: Floats | None = None, *, shape_only: bool = False) -> State:
        """With the springs in place, and with some more forces on the cables' nodes."""
        if forces is not None:
            loading = replace_field(loading, forces=loading.forces.copy())
            loading.forces[self.nodes, :2] += forces.reshape(-1, 2)
        return self._system.solve(loading, shape_only=shape_only)

    def movements(self, state: State) -> Floats:
        return np.asarray(state.displacements[self.nodes, :2].ravel())

    def gather(self, at_starts: Floats, at_ends: Floats) -> Floats:
        """Forces on the nodes, from those at each cable's two ends, of shape (cables, 2)."""
        return sum_by(self._freedoms.ravel(), np.concatenate([at_starts, at_ends]).ravel(), 2 * len(self.nodes))

    def matrix(self, reach: Floats, end_pull: Floats, spare: int = 0) -> Floats:
        """Of the movements and the starting pulls, given how each cable's reach and end pull follow its pull.

        It has some `spare` rows and columns after those.
        """
        (fixed, own, at_ends), size = self._matrix_parts, len(self.flexibility)
        matrix = np.zeros((len(fixed) + spare,) * 2)
        matrix[: len(fixed), : len(fixed)] = fixed
        matrix[:size, size : len(fixed)] += (at_ends @ end_pull).transpose(1, 0, 2).reshape(size, -1)
        matrix[own[:, :, None], own[:, None]] = -reach
        return matrix

    @cached_property
    def _matrix_parts(self) -> tuple[Floats, Ints, Floats]:
        """What no cable's shape changes; each cable's rows; and the flexibility at each one's end."""
        size, (starts, ends) = len(self.flexibility), self._freedoms
        own = size + np.arange(self.ends.size).reshape(-1, 2)
        fixed = np.zeros((size + own.size,) * 2)
        fixed[:size, :size] = np.eye(size) - self.spring * self.flexibility
        fixed[:size, own] = -self.flexibility[:, starts]
        fixed[own, ends], fixed[own, starts] = 1.0, -1.0
        return fixed, own, self.flexibility[:, ends].transpose(1, 0, 2)


class Bare:
    """All that is known of a model without its cables. It serves again while only they, or their loads, change."""

    def __init__(self, model: Model, cables: Bools) -> None:
        """`model` is from `without_cables`."""
        self.frame, self._cables = Frame(model), cables
        self.loadings = checked_loadings(self.frame)
        self._free: dict[str | None, State] = {}

    def fits(self, model: Model) -> bool:
        """Equal models may list their nodes and members in different orders, and so number them differently."""
        own = self.frame.model
        return model == own and list(model.nodes) == list(own.nodes) and list(model.members) == list(own.members)

    @cached_property
    def mechanisms(self) -> Mechanisms:
        """Those that are left with every cable taut."""
        return find_mechanisms(self.frame, taut=self._cables)

    @cached_property
    def host(self) -> Host:
        if self.mechanisms.count:
            raise self.mechanisms.error()
        return Host(self.frame, np.flatnonzero(self._cables).tolist())

    def free(self, case: str | None, loading: Loading) -> State:
        """Under a case's loading, before the cables pull."""
        if case not in self._free:
            self._free[case] = self.host.solve(loading)
        return self._free[case]
