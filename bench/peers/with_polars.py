"""polars reads edges.csv, and SciPy builds the CSR matrix of the layers."""

import numpy as np
import polars as pl
from scipy import sparse

from bench.peers import Array, Shared


def edges_by_layer(table: pl.DataFrame) -> Array:
    source, target, layer = (table[name].to_numpy() for name in ("source", "target", "layer"))
    nodes, layers = int(max(source.max(), target.max())) + 1, int(layer.max()) + 1
    entries = (np.ones(len(source)), (layer * nodes + source, target))
    return np.diff(sparse.csr_array(entries, (layers * nodes, nodes)).indptr[::nodes])


class Peer:
    def __init__(self, shared: Shared) -> None:
        self.path = shared.folder / "edges.csv"

    def numbers(self) -> Array:
        """polars is told the types, and takes ids as positions."""
        return edges_by_layer(pl.read_csv(self.path, schema_overrides=[pl.Int32] * 3))

    def names(self) -> Array:
        table = pl.read_csv(self.path, schema_overrides=[pl.Categorical, pl.Categorical, pl.Int32])
        return edges_by_layer(table.select(pl.all().to_physical().cast(pl.Int32)))
