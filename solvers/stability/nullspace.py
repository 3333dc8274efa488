"""The null space of a sparse matrix whose rows have unit length."""

from typing import NamedTuple

import numpy as np
from scipy import linalg, sparse

from solvers.arrays import Floats
from solvers.progress import checkpoint
from solvers.structure.factor import Matrix, Solver, negative_eigenvalues, positive_definite_solver, saddle_solver

# A motion that strains the constraints by less than this share of its own size is a mechanism.
TOLERANCE = 1e-9

_DENSE_COLUMNS = 120
_MOST_VECTORS = 64
_MOST_SIFTING = 3e8
# AᵀA squares the singular values, so it can vouch for those above this and no others.
_CLEARLY_NOT_ZERO = 1e-5


class NullSpace(NamedTuple):
    dimension: int
    basis: Floats
    """Orthonormal columns. For a very large dimension they span a random part of the space."""


def null_space(matrix: Matrix, tolerance: float = TOLERANCE) -> NullSpace:
    rows, columns = matrix.shape
    if columns <= _DENSE_COLUMNS:
        basis = null_basis(matrix.toarray(), tolerance)
        return NullSpace(basis.shape[1], basis)

    normal = Matrix(matrix.T @ matrix)
    identity = sparse.eye_array(columns)
    if rows >= columns:
        try:
            solver = positive_definite_solver(Matrix(normal + 1e-3 * _CLEARLY_NOT_ZERO**2 * identity))
            if _least_singular(matrix, solver, 1)[0].min() > _CLEARLY_NOT_ZERO:
                return NullSpace(0, np.zeros((columns, 0)))
        except np.linalg.LinAlgError:
            pass  # Singular to rounding: the careful search below decides.

    saddle = saddle_solver(matrix, tolerance / 10, tolerance / 10)

    def inverse(block: Floats) -> Floats:
        return saddle(np.vstack([np.zeros((rows, block.shape[1])), block]))[rows:]

    for count in (4, 16, _MOST_VECTORS):
        values, vectors = _least_singular(matrix, inverse, count)
        basis = vectors[:, values < tolerance]
        if basis.shape[1] < count:
            return NullSpace(basis.shape[1], basis)
    # This count also takes in the bending of a very long truss, so sift it if that is affordable.
    count = max(_MOST_VECTORS, negative_eigenvalues(Matrix(normal - 1e-12 * identity)))
    if columns * count**2 <= _MOST_SIFTING:
        count = int((_least_singular(matrix, inverse, count)[0] < tolerance).sum())
    return NullSpace(count, basis)


def null_basis(matrix: Floats, tolerance: float) -> Floats:
    """Of a small, dense matrix."""
    values, vectors = _singular(matrix)
    return vectors[:, values < tolerance]


def localised(basis: Floats) -> Floats:
    """Another basis in which each vector is 1 in a row where the others are 0, so it involves little."""
    if basis.shape[1] == 0:
        return basis
    pivots = np.sort(linalg.qr(basis.T, mode="r", pivoting=True)[1][: basis.shape[1]])
    return np.asarray(np.linalg.solve(basis[pivots].T, basis.T).T, dtype=np.float64)


def _least_singular(matrix: Matrix, inverse: Solver, count: int) -> tuple[Floats, Floats]:
    """The least singular values and their vectors, by inverse iteration from a seeded random block."""
    block = np.random.default_rng(0).standard_normal((matrix.shape[1], count))
    for _ in range(4):
        checkpoint()
        block = np.asarray(np.linalg.qr(inverse(block))[0], dtype=np.float64)
    values, vectors = _singular(matrix @ block)
    return values, block @ vectors


def _singular(matrix: Floats) -> tuple[Floats, Floats]:
    """A singular value and a right vector for every column, however few rows there are."""
    rows, columns = matrix.shape
    tall = np.concatenate([matrix, np.zeros((max(columns - rows, 0), columns))])
    _, values, vectors = np.linalg.svd(tall, full_matrices=False)
    return np.asarray(values, dtype=np.float64), np.asarray(vectors.T, dtype=np.float64)
