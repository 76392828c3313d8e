"""These are the few matrix operations that the searches need, in plain Python.

There is no PSO here. A matrix is a list of rows. Vectors are orthonormal if they are perpendicular
to each other and each has the length 1.
"""

from __future__ import annotations

from collections.abc import Sequence
from operator import mul

from swarmlab.vector import Vector

Matrix = list[Vector]  # A matrix is the list of its rows.

_SMALLEST_PIVOT = 1e-13  # As a fraction of the diagonal entry before the elimination.
_SMALLEST_REMAINDER = 1e-10  # A vector with less than this left of it is linearly dependent.


def identity(size: int) -> Matrix:
    """Return the identity matrix. Its rows are the unit vectors along the coordinate axes."""
    zeros = Vector([0.0] * size)
    return [zeros.replaced({i: 1.0}) for i in range(size)]


def transpose(matrix: Sequence[Vector]) -> Matrix:
    """Return the matrix whose rows are the columns of `matrix`."""
    return [Vector(column) for column in zip(*matrix)]


def multiply(matrix: Matrix, vector: Vector) -> Vector:
    """Return the product of a matrix and a vector."""
    return Vector([row @ vector for row in matrix])


def orthogonal_part(vector: Vector, basis: Matrix) -> Vector:
    """Return the part of `vector` that is perpendicular to all the orthonormal vectors in `basis`.

    For example, the vector (3, 4) and the basis [(1, 0)] give (0, 4).
    """
    for unit_vector in basis:
        vector -= (vector @ unit_vector) * unit_vector
    return vector


def orthonormal_basis(vectors: list[Vector]) -> Matrix:
    """Return orthonormal vectors that span the same space as `vectors` (the Gram-Schmidt process).

    A vector that is a linear combination of the earlier ones is left out.
    """
    basis: Matrix = []
    for vector in vectors:
        remainder = orthogonal_part(vector, basis)
        if remainder.norm() > _SMALLEST_REMAINDER * vector.norm():
            basis.append(remainder / remainder.norm())
    return basis


def solve_linear_system(matrix: list[list[float]], right_side: list[float]) -> list[float]:
    """Return the x that solves A x = b, where A is `matrix` and b is `right_side`.

    The method is Gaussian elimination. A should be positive definite, which means that z . A z > 0
    for every vector z except 0.

    A pivot (a diagonal entry by which the method divides) that is too small is replaced by a small
    positive number. So there is an answer even if A has no inverse, as when two constraints are the
    same.
    """
    size = len(matrix)
    rows = [[*row, b] for row, b in zip(matrix, right_side)]  # This is the augmented matrix.
    smallest_pivots = [_SMALLEST_PIVOT * rows[i][i] for i in range(size)]

    # Elimination makes all entries below the diagonal 0.
    for i, pivot_row in enumerate(rows):
        pivot_row[i] = max(pivot_row[i], smallest_pivots[i])
        if pivot_row[i] == 0:
            pivot_row[i] = 1.0
        for row in rows[i + 1 :]:
            factor = row[i] / pivot_row[i]
            row[i:] = [a - factor * b for a, b in zip(row[i:], pivot_row[i:])]

    # Back substitution finds the unknowns, from the last to the first.
    x = [0.0] * size
    for i in reversed(range(size)):
        row = rows[i]
        known_terms = sum(row[j] * x[j] for j in range(i + 1, size))
        x[i] = (row[-1] - known_terms) / row[i]
    return x


def least_squares(columns: Sequence[Vector], b: Vector) -> list[float]:
    """Return the x for which A x is closest to b, where the matrix A has these columns.

    This x solves the normal equations A^T A x = A^T b, in which A^T is the transpose of A.
    """
    size = len(columns)
    # This is the slowest part of a fit. Tuples and `map` make its dot products faster.
    tuples = [tuple(column) for column in columns]
    matrix = [[0.0] * size for _ in range(size)]
    for i in range(size):
        for j in range(i + 1):
            dot_product = sum(map(mul, tuples[i], tuples[j]))
            matrix[i][j] = dot_product
            matrix[j][i] = dot_product
    right_side = [column @ b for column in columns]
    return solve_linear_system(matrix, right_side)
