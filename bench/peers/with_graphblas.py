"""Runs the jobs with SuiteSparse:GraphBLAS, on a pattern-only matrix."""

import graphblas as gb
import numpy as np
from scipy.sparse import linalg

from bench.peers import DAMPING, EIGEN_TOLERANCE, PAGERANK_TOLERANCE, Array, Shared, test_vector


class Peer:
    def __init__(self, shared: Shared) -> None:
        self.shared = shared
        stored = shared.matrix()
        self.size = stored.shape[0]
        self.matrix = gb.Matrix.from_csr(stored.indptr, stored.indices, 1.0, ncols=self.size)
        self.sources = self.matrix.T.new() if shared.directed else self.matrix
        self.x = gb.Vector.from_dense(test_vector(self.size))

    def times(self, matrix: gb.Matrix, x: gb.Vector) -> Array:
        y = gb.Vector.from_dense(np.zeros(self.size))
        y(gb.binary.plus) << matrix.mxv(x, gb.semiring.plus_second)
        return y.ss.unpack("full")["values"]

    def pull(self, x: Array) -> Array:
        return self.times(self.sources, gb.Vector.from_dense(x))

    def product(self) -> Array:
        return self.times(self.matrix, self.x)

    def transposed(self) -> Array:
        return self.times(self.sources, self.x)

    def pagerank(self) -> Array:
        step = DAMPING / self.matrix.reduce_rowwise().new().to_dense()
        shares = np.full(self.size, 1 / self.size)
        while True:
            previous, shares = shares, self.pull(shares * step) + (1 - DAMPING) / self.size
            if np.abs(shares - previous).sum() <= PAGERANK_TOLERANCE:
                return self.shared.versatility(shares)

    def eigenvector(self) -> Array:
        """Runs GraphBLAS's threaded product under ARPACK."""
        solve, which = (linalg.eigs, "LR") if self.shared.directed else (linalg.eigsh, "LA")
        operator = linalg.LinearOperator((self.size, self.size), self.pull, dtype=np.float64)
        vectors = solve(operator, 1, which=which, v0=np.ones(self.size), tol=EIGEN_TOLERANCE)[1]
        return self.shared.versatility(vectors[:, 0].real)

    def clustering(self) -> Array:
        lower = gb.select.tril(self.matrix, -1).new()
        closed = lower.mxm(lower.T, gb.semiring.plus_pair[np.int64]).new(mask=lower.S)
        degrees = self.matrix.reduce_rowwise().new().to_dense()
        return 6 * closed.reduce_scalar().new().value / (degrees * (degrees - 1)).sum()
