"""A peer searches for shortest paths from the first nodes only."""

import numpy as np
from scipy import sparse

from bench.peers import Array, Shared

SEARCHES = 100


def arcs_with_roots(shared: Shared) -> tuple[range, Array, Array]:
    """Returns the roots, the arcs as (source, target) rows, and their lengths.

    A root is an added vertex with an arc of length 1 to each replica of one of the first nodes.
    """
    matrix = shared.matrix()
    size = matrix.shape[0]
    starts = sparse.hstack([sparse.eye(SEARCHES, size // shared.layers)] * shared.layers)
    arcs = sparse.vstack([matrix, starts]).tocoo()
    ends = np.column_stack([arcs.row, arcs.col]).astype(np.int64)
    return range(size, size + SEARCHES), ends, arcs.data


def closeness_of_roots(shared: Shared, distances: Array) -> Array:
    """Takes a row of distances for each root."""
    steps = np.asarray(distances)[:, :-SEARCHES].reshape(SEARCHES, shared.layers, -1)
    between = steps.min(axis=1) - 1.0
    return (1 / np.where(between > 0, between, np.inf)).sum(axis=1) / (between.shape[1] - 1)
