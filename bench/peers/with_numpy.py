"""Runs one sweep of alternating least squares, with each MTTKRP taken from the list of entries."""

import numpy as np

from bench.peers import Array, Shared

RANK = 10


class Peer:
    def __init__(self, shared: Shared) -> None:
        listed = shared.matrix().tocoo()
        nodes = listed.shape[0] // shared.layers
        self.values = listed.data
        self.indices = [
            *np.divmod(listed.row.astype(np.intp), nodes),
            *np.divmod(listed.col.astype(np.intp), nodes),
        ]
        self.factors = [np.load(shared.folder / f"factor{mode}.npy") for mode in range(4)]

    def mttkrp(self, factors: list[Array], mode: int) -> Array:
        """Takes a component at a time with bincount, which beats np.add.at."""
        rows = []
        for component in range(RANK):
            terms = self.values.copy()
            for other in set(range(4)) - {mode}:
                terms *= factors[other][component].take(self.indices[other])
            rows.append(np.bincount(self.indices[mode], terms, factors[mode].shape[1]))
        return np.array(rows)

    def sweep(self) -> Array:
        """Returns the fit."""
        factors = list(self.factors)
        for mode in (1, 0, 3, 2):
            gram = np.prod([f @ f.T for other, f in enumerate(factors) if other != mode], axis=0)
            product = self.mttkrp(factors, mode)
            factors[mode] = np.linalg.pinv(gram) @ product
        return 1 - np.sqrt(1 - (factors[2] * product).sum() / (self.values @ self.values))
