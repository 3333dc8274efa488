"""Sparse matrices from member blocks, and their factorisations."""

from collections.abc import Callable
from functools import lru_cache

import numpy as np
from scipy import sparse
from scipy.linalg import lapack
from scipy.sparse.csgraph import connected_components, reverse_cuthill_mckee
from scipy.sparse.linalg import SuperLU, splu

from solvers.arrays import Floats, Ints
from solvers.structure.banded import band_solver
from solvers.structure.frame import Frame

Matrix = sparse.csr_array
Solver = Callable[[Floats], Floats]

# A band wins while its width is within this multiple of √size, as for any frame of even density.
_WIDEST_BAND = 4.0
# In three dimensions a sparse factor fills in far more, and a band is as wide as size^⅔.
_WIDEST_SOLID_BAND = 2.5
_MOST_BAND_ENTRIES = 60_000_000


def member_rows(frame: Frame, blocks: Floats, kept: Ints | None = None) -> Matrix:
    """Blocks of shape (members, freedoms, k) as a matrix with k rows a member, and a column for each freedom kept."""
    (count, width, each), freedoms, size = blocks.shape, frame.freedoms, frame.fixed.size
    if kept is not None:
        place = np.full(size, -1)
        place[kept] = np.arange(size := len(kept))
        blocks, freedoms = np.where(place[freedoms, None] < 0, 0.0, blocks), np.maximum(place, 0)[freedoms]
        if not size:
            return Matrix((each * count, 0))
    columns = freedoms.astype(np.int32).repeat(each, axis=0).ravel()
    starts = np.arange(0, width * each * count + 1, width, dtype=np.int32)
    matrix = Matrix((blocks.transpose(0, 2, 1).flatten(), columns, starts), shape=(each * count, size))
    matrix.eliminate_zeros()
    return matrix


def dense_member_rows(frame: Frame, blocks: Floats) -> Floats:
    """The same as an array, with every freedom."""
    rows = np.zeros((len(blocks), frame.fixed.size, blocks.shape[2]))
    rows[np.arange(len(blocks))[:, None], frame.freedoms] = blocks
    return rows.transpose(0, 2, 1).reshape(-1, frame.fixed.size)


def components(count: int, links: Ints) -> Ints:
    """A label for each of `count` things, shared by those that the pairs in `links` join."""
    return _components(count, links.astype(np.intp, copy=False).tobytes()).copy()


@lru_cache(maxsize=4)
def _components(count: int, packed: bytes) -> Ints:
    """Remembered, since most edits leave what is joined to what alone."""
    links = np.frombuffer(packed, dtype=np.intp).reshape(-1, 2)
    starts = np.concatenate([[0], np.cumsum(np.bincount(links[:, 0], minlength=count))]).astype(np.int32)
    neighbours = links[np.argsort(links[:, 0], kind="stable"), 1].astype(np.int32)
    graph = Matrix((np.ones(len(links)), neighbours, starts), shape=(count, count))
    return connected_components(graph, directed=False)[1].astype(np.intp)


def normal_solver(rows: Matrix | Floats, solid: bool) -> Solver:
    """For WᵀW, given W. Raises LinAlgError if that is singular."""
    if isinstance(rows, Matrix):
        return positive_definite_solver(rows.T.tocsr() @ rows, solid)
    factor, failed = lapack.dpotrf(rows.T @ rows, lower=True)
    if failed:
        raise np.linalg.LinAlgError("The matrix is not positive definite.")
    return lambda right: lapack.dpotrs(factor, right, lower=True)[0]


def positive_definite_solver(matrix: Matrix, solid: bool = False, proved: bool = False) -> Solver:
    """Factorise as a band if the band is narrow, and as a sparse matrix if not.

    Raises LinAlgError if rounding leaves the matrix singular; and, if it must be `proved` so, if it is not definite.
    """
    size = matrix.shape[0]
    if size == 0:
        return lambda right: right
    rows, columns = np.repeat(np.arange(size, dtype=np.int32), np.diff(matrix.indptr)), matrix.indices
    order = np.arange(size, dtype=np.int32)
    width = int((rows - columns).max(initial=0))
    if width > 48:
        new_order = reverse_cuthill_mckee(matrix, symmetric_mode=True)
        place = np.empty_like(order)
        place[new_order] = order
        new_rows, new_columns = place[rows], place[columns]
        if (new_width := int((new_rows - new_columns).max())) < width:
            order, rows, columns, width = new_order, new_rows, new_columns, new_width
    widest = max(48, _WIDEST_BAND * size**0.5, solid * _WIDEST_SOLID_BAND * size ** (2 / 3))
    if width > widest or size * width > _MOST_BAND_ENTRIES * (1 + 3 * solid):
        if proved and negative_eigenvalues(matrix):
            raise np.linalg.LinAlgError("The matrix is not positive definite.")
        return _sparse_solver(matrix, symmetric=True)

    lower = np.flatnonzero(rows >= columns)
    in_order = band_solver(size, width, rows[lower].astype(np.intp), columns[lower].astype(np.intp), matrix.data[lower])

    def solve(right: Floats) -> Floats:
        solution = np.empty_like(right)
        solution[order] = in_order(right[order])
        return solution

    return solve


def saddle_solver(matrix: Matrix, upper: float, lower: float) -> Solver:
    """Solves [[upper·I, A], [Aᵀ, −lower·I]], which stands in for AᵀA without squaring A's condition."""
    rows, columns = matrix.shape
    blocks = [[upper * sparse.eye_array(rows), matrix], [matrix.T, -lower * sparse.eye_array(columns)]]
    return _sparse_solver(Matrix(sparse.block_array(blocks)), symmetric=False)


def negative_eigenvalues(matrix: Matrix) -> int:
    """How many a symmetric matrix has: by Sylvester's law, as many as its negative pivots."""
    return int((_sparse_factor(matrix, symmetric=True).U.diagonal() < 0).sum())


def _sparse_solver(matrix: Matrix, symmetric: bool) -> Solver:
    factor = _sparse_factor(matrix, symmetric)
    return lambda right: np.asarray(factor.solve(right), dtype=np.float64)


def _sparse_factor(matrix: Matrix, symmetric: bool) -> "SuperLU[np.float64]":
    try:
        if symmetric:
            return splu(matrix.tocsc(), "MMD_AT_PLUS_A", diag_pivot_thresh=0.0, options={"SymmetricMode": True})
        return splu(matrix.tocsc())
    except RuntimeError as error:
        raise np.linalg.LinAlgError(str(error)) from error
