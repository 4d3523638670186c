"""The simplex method on a dense tableau of floats.

The search's LPs have a few dozen rows. Solving one here takes less than a call to SciPy takes to
start, and the final tableau then yields any optimal vertex in a few more pivots.
"""

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]

TOLERANCE = 1e-9
SPARSE_FROM = 50  # rows; in a smaller tableau, skipping zeros costs more than it saves


class Tableau:
    """An optimal solution of: maximise gains . y subject to matrix y <= 1 and y >= 0."""

    def __init__(self, matrix: Array, gains: Array) -> None:
        rows, self.columns = matrix.shape
        self.cells = np.hstack([matrix, np.eye(rows), np.ones((rows, 1))])
        self.basis = np.arange(self.columns, self.columns + rows)
        reduced = self._maximise(gains / gains.max(), np.ones(self.columns + rows, bool))
        self.face = reduced > -TOLERANCE  # the variables that an optimum may use
        self.value = float(gains @ self._solution())

    def vertex(self, taste: Array) -> Array:
        """The optimal y that maximises taste . y."""
        if np.count_nonzero(self.face) > len(self.basis):
            self._maximise(taste / (taste.max() or 1), self.face)
        return self._solution()

    def _solution(self) -> Array:
        y = np.zeros(self.cells.shape[1])
        y[self.basis] = self.cells[:, -1]
        return y[: self.columns]

    def _maximise(self, gains: Array, allowed: NDArray[np.bool_]) -> Array:
        """Pivot on `allowed` columns while one improves; returns the reduced gains."""
        cells, basis = self.cells, self.basis
        reduced = np.concatenate([gains, np.zeros(len(basis))])
        reduced -= reduced[basis] @ cells[:, :-1]
        for _ in range(20 * len(basis)):
            entering = (reduced * allowed).argmax()
            if not allowed[entering] or reduced[entering] < TOLERANCE:
                return reduced
            column = cells[:, entering].copy()
            # The nudge settles a tie between blocking rows in favour of the largest pivot.
            leaving = (
                column / (np.abs(cells[:, -1]) + TOLERANCE**1.5) * (column > TOLERANCE)
            ).argmax()
            if column[leaving] <= TOLERANCE:
                break
            row = cells[leaving] / column[leaving]
            touched = column.nonzero()[0] if len(basis) > SPARSE_FROM else slice(None)
            cells[touched] -= column[touched, None] * row
            cells[leaving], basis[leaving] = row, entering
            reduced -= reduced[entering] * row[:-1]
        raise FloatingPointError("the simplex method cycled or lost its precision")
