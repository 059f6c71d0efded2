"""Linear expressions, a vector at a time.

A model has up to a million terms, and building them one Python object at a time would take longer
than solving it. Here a whole family of constraints is one sparse matrix product.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array, diags_array, vstack

from optimization.arrays import Floats, Ints


@dataclass(frozen=True)
class Linear:
    """The vector `terms @ variables + constant`. Arrays that it meets are read row by row."""

    terms: csr_array
    constant: Floats

    def __len__(self) -> int:
        return len(self.constant)

    def __getitem__(self, rows: NDArray[Any]) -> "Linear":
        return Linear(self.terms[rows.ravel()], self.constant[rows.ravel()])

    def __add__(self, other: "Linear | NDArray[Any] | float") -> "Linear":
        if not isinstance(other, Linear):
            return Linear(self.terms, self.constant + np.ravel(other))
        width = max(self.terms.shape[1], other.terms.shape[1])
        terms = widened(self.terms, width) + widened(other.terms, width)
        return Linear(terms, self.constant + other.constant)

    def __neg__(self) -> "Linear":
        return Linear(-self.terms, -self.constant)

    def __sub__(self, other: "Linear") -> "Linear":
        return self + -other

    def __mul__(self, factors: NDArray[Any]) -> "Linear":
        return self.summed(diags_array(factors.ravel().astype(float), format="csr"))

    def followed_by(self, other: "Linear") -> "Linear":
        width = max(self.terms.shape[1], other.terms.shape[1])
        terms = vstack([widened(self.terms, width), widened(other.terms, width)], format="csr")
        return Linear(terms, np.append(self.constant, other.constant))

    def summed(self, weights: Any) -> "Linear":
        """Give `weights @ self`, for a sparse matrix of weights."""
        return Linear(csr_array(weights @ self.terms), weights @ self.constant)

    def summed_by(self, group: Ints, groups: int) -> "Linear":
        """Give each group's total, where `group` says which one each expression belongs to."""
        entries = np.ones(len(self)), (group.ravel(), np.arange(len(self)))
        return self.summed(csr_array(entries, shape=(groups, len(self))))

    def total(self) -> "Linear":
        return self.summed_by(np.zeros(len(self), int), 1)

    def coefficients(self, width: int) -> Floats:
        """Give the terms of a single expression as a dense vector."""
        return widened(self.terms, width).toarray()[0]

    def at(self, values: Floats) -> Floats:
        return widened(self.terms, len(values)) @ values + self.constant

    def assign(self, values: Floats, wanted: NDArray[Any]) -> None:
        """Give each of these expressions that is a plain variable its wanted value in `values`."""
        values[self.terms.indices] = wanted.ravel()[np.diff(self.terms.indptr) > 0]


def widened(terms: csr_array, width: int) -> csr_array:
    """Make room for variables that were added later."""
    return csr_array((terms.data, terms.indices, terms.indptr), shape=(terms.shape[0], width))
