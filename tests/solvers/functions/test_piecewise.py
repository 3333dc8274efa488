"""Roots, integrals and extremes, against polynomials whose answers are known."""

import numpy as np
import pytest
from numpy.polynomial import polynomial
from pytest import approx

from solvers.functions.adverse import add_positive_parts
from solvers.functions.piecewise import Pieces, Piecewise
from solvers.functions.polynomials import sign_changes

# Two lines, 4 and 2 long; the first is cut at 1.
PIECES = Pieces.cut(np.array([4.0, 2.0]), np.array([0]), np.array([1.0]))


@pytest.mark.parametrize("degree", range(1, 7))
def test_sign_changes_are_the_roots_inside(degree):
    rng = np.random.default_rng(degree)
    roots = np.sort([rng.choice(np.arange(-0.45, 1.5, 0.1), degree, replace=False) for _ in range(50)])
    rows, found = sign_changes(np.array([polynomial.polyfromroots(row) * 10 ** rng.uniform(-20, 20) for row in roots]))
    inside = (roots > 0) & (roots < 1)
    assert rows.tolist() == np.nonzero(inside)[0].tolist()
    assert found == approx(roots[inside], abs=1e-9)


@pytest.mark.parametrize(
    ("coef", "roots"),
    [
        ([0, 0, 0], []),
        ([0.25, -1, 1], []),
        ([0, -1, 1], []),
        ([-0.125, 0.75, -1.5, 1], [0.5]),
        ([-1, 4, 1e-30], [0.25]),
    ],
    ids=["zero", "touching", "at the ends", "triple", "all but linear"],
)
def test_awkward_roots(coef, roots):
    # Rounding blurs a triple root by the cube root of 1e-16.
    assert sign_changes(np.array([coef], dtype=float))[1] == approx(roots, abs=1e-5)


def test_cuts_that_all_but_coincide_count_once():
    pieces = Pieces.cut(np.array([4.0]), np.zeros(5, dtype=int), np.array([1 + 1e-13, 0, 1, 4 - 1e-13, 3]))
    assert (pieces.start.tolist(), pieces.end.tolist()) == ([0, 1, 3], [1, 3, 4])


def test_integral_steps_and_starts_afresh_on_each_line():
    function = Piecewise.constant(PIECES, np.array([1e20, 3.0])).integral(np.array([0, 1e20, -1]))
    assert function.final == approx([5e20, 5])
    assert function.at(np.array([0, 0]), np.array([1.0, 1.0]), np.array([True, False])) == approx([1e20, 2e20])


def test_extremes_count_both_sides_of_a_jump():
    function = Piecewise(PIECES, np.array([[0, 5, 0], [-2, 1, 0], [0, 4, -4.0]]))
    greatest, least = function.extreme(1), function.extreme(-1)
    assert [*greatest.value, *greatest.at, *least.value, *least.at] == approx([5, 1, 1, 1, -2, 0, 1, 0])


def test_a_jump_through_zero_is_not_a_zero():
    zeros = Piecewise(PIECES, np.array([[1, 1], [-1, 3], [1, -4.0]])).zeros(1e-12)
    assert (zeros.line.tolist(), zeros.at) == ([0, 1], approx([2, 0.5]))


@pytest.mark.parametrize("seed", range(5))
def test_positive_parts_add_as_they_do_point_by_point(seed):
    rng = np.random.default_rng(seed)
    base, parts = rng.normal(size=(3, 3)), rng.normal(size=(6, 3, 4)) * [0.2, 1, 1, 1]
    parts[0], parts[1], parts[2] = 0, [0.25, -1, 1, 0], parts[3]
    total, t = add_positive_parts(Piecewise(PIECES, base), parts), np.linspace(0.001, 0.999, 101)
    for piece in range(3):
        expected = polynomial.polyval(t, base[piece]) + np.maximum(polynomial.polyval(t, parts[:, piece].T), 0).sum(0)
        at = PIECES.start[piece] + t * PIECES.width[piece]
        assert total.at(np.full(len(t), PIECES.line[piece]), at) == approx(expected, abs=1e-12)


@pytest.mark.parametrize("degree", [2, 5, 11])
def test_a_few_roots_are_found_as_many_are(degree):
    """A few are found one by one, and many in arrays."""
    rng = np.random.default_rng(degree)
    coef = rng.standard_normal((200, degree + 1))
    # Half of them have a root within rounding of an end, as a moment has at a hinge.
    coef[:50, 0], coef[50:100, 0] = 1e-17, -coef[50:100, 1:].sum(axis=1)
    rows, together = sign_changes(coef)
    for row, terms in enumerate(coef):
        roots = polynomial.polyroots(terms)
        inside = np.sort(roots.real[(roots.imag == 0) & (np.abs(roots.real - 0.5) < 0.5 - 1e-9)])
        for found in (together[rows == row], sign_changes(terms[None])[1]):
            assert found[np.abs(found - 0.5) < 0.5 - 1e-9] == approx(inside, abs=1e-10)
