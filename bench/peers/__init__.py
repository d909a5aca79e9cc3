"""Other libraries do the same jobs. Each module has a class `Peer` with a method for each job.

Its constructor builds the library's own graph, which is not timed. A job returns its answer.
"""

import json
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np
from scipy import sparse

Array = Any  # Two versions of NumPy run this package.
DAMPING = 0.85
PAGERANK_TOLERANCE, EIGEN_TOLERANCE = 1e-10, 1e-11


@dataclass
class Shared:
    """Reads the files that the harness has left in a folder."""

    folder: Path

    @cached_property
    def layers(self) -> int:
        return int(json.loads((self.folder / "shape.json").read_text())["layers"])

    @cached_property
    def directed(self) -> bool:
        return bool(json.loads((self.folder / "shape.json").read_text())["directed"])

    def matrix(self) -> sparse.csr_matrix:
        """Returns the matrix with 32-bit indices, which SciPy multiplies fastest."""
        stored = sparse.load_npz(self.folder / "matrix.npz").tocsr()
        arrays = (stored.data, stored.indices.astype(np.int32), stored.indptr.astype(np.int32))
        return sparse.csr_matrix(arrays, stored.shape)

    def edges(self) -> tuple[int, Array]:
        """Returns the replica count and (source, target) rows. An undirected edge stands once."""
        matrix = self.matrix()
        listed = matrix.tocoo() if self.directed else sparse.triu(matrix)
        return matrix.shape[0], np.column_stack([listed.row, listed.col]).astype(np.int64)

    def versatility(self, replicas: Array) -> Array:
        nodes = np.abs(np.asarray(replicas)).reshape(self.layers, -1).sum(axis=0)
        return nodes / nodes.max()

    def largest_of_replicas(self, replicas: Array) -> Array:
        return np.asarray(replicas).reshape(self.layers, -1).max(axis=0)


def test_vector(size: int) -> Array:
    """Returns the same vector as in product.cpp."""
    return 1 + np.arange(size) % 1009 / 1009
