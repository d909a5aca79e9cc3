"""Runs the jobs with SciPy on the explicit supra-adjacency matrix.

Its transpose is a view, and symmetry is used where it holds.
"""

import numpy as np
from scipy.sparse import csgraph, linalg

from bench.peers import DAMPING, EIGEN_TOLERANCE, PAGERANK_TOLERANCE, Array, Shared, test_vector


class Peer:
    def __init__(self, shared: Shared) -> None:
        self.shared = shared
        self.matrix = shared.matrix()
        self.sources = self.matrix.T if shared.directed else self.matrix
        self.ones = np.ones(self.matrix.shape[0])
        self.x = test_vector(len(self.ones))

    def product(self) -> Array:
        return self.matrix @ self.x

    def transposed(self) -> Array:
        return self.sources @ self.x

    def walk_step(self) -> Array:
        strengths = self.matrix @ self.ones
        return np.divide(DAMPING, strengths, out=np.zeros_like(strengths), where=strengths > 0)

    def pagerank(self) -> Array:
        step = self.walk_step()
        shares = self.ones / len(self.ones)
        while True:
            previous, shares = shares, self.sources @ (shares * step)
            shares += (1 - shares.sum()) / len(shares)
            previous -= shares
            if np.abs(previous, out=previous).sum() <= PAGERANK_TOLERANCE:
                return self.shared.versatility(shares)

    def pagerank_by_krylov(self) -> Array:
        """From a start of 0, BiCGSTAB breaks down. An undirected walk is scaled to be symmetric."""
        step, shape = self.walk_step(), self.matrix.shape
        if self.shared.directed:
            system = linalg.LinearOperator(shape, lambda x: x - self.sources @ (step * x))
            shares, failed = linalg.bicgstab(system, self.ones, self.x, rtol=PAGERANK_TOLERANCE)
        else:
            root = np.sqrt(step)
            system = linalg.LinearOperator(shape, lambda x: x - root * (self.matrix @ (root * x)))
            shares, failed = linalg.cg(system, root, rtol=PAGERANK_TOLERANCE)
            shares /= root
        assert not failed
        return self.shared.versatility(shares)

    def leading_pair(self) -> tuple[float, Array]:
        solve, which = (linalg.eigs, "LR") if self.shared.directed else (linalg.eigsh, "LA")
        values, vectors = solve(self.sources, 1, which=which, v0=self.ones, tol=EIGEN_TOLERANCE)
        return values[0].real, vectors[:, 0].real

    def eigenvector(self) -> Array:
        return self.shared.versatility(self.leading_pair()[1])

    def hits(self) -> Array:
        # svds squares its tolerance.
        right = linalg.svds(self.matrix, 1, v0=self.ones, tol=EIGEN_TOLERANCE**0.5)[2]
        return self.shared.versatility(right[0])

    def hits_by_eigsh(self) -> Array:
        if not self.shared.directed:
            return self.eigenvector()
        gram = linalg.LinearOperator(self.matrix.shape, lambda x: self.sources @ (self.matrix @ x))
        vector = linalg.eigsh(gram, 1, which="LA", v0=self.ones, tol=EIGEN_TOLERANCE)[1]
        return self.shared.versatility(vector)

    def katz(self) -> Array:
        """No preconditioner is fastest. The tolerance is looser than muxflow's comes to."""
        alpha = (1 - 1e-5) / self.leading_pair()[0]
        system = linalg.LinearOperator(self.matrix.shape, lambda x: x - alpha * (self.sources @ x))
        solve = linalg.bicgstab if self.shared.directed else linalg.cg
        scores, failed = solve(system, self.ones, rtol=1e-7)
        assert not failed
        return self.shared.versatility(scores)

    def components(self) -> Array:
        # On a symmetric matrix the strong components are the same, and need no transpose.
        labels = csgraph.connected_components(self.matrix, connection="strong")[1]
        return np.bincount(labels).max()
