"""Real multiplexes in the CoMuNe lab's format, from the folder that --data names."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

Integers = NDArray[np.int64]


@dataclass(frozen=True)
class Multiplex:
    """Undirected, unweighted and without loops, so that every peer sees the same network."""

    nodes: int
    layers: int
    edges: Integers  # rows of layer, node, node, all from 0

    @staticmethod
    def read(folder: Path) -> "Multiplex":
        listed = np.loadtxt(next(folder.glob("*_multiplex.edges")))[:, :3].astype(np.int64)
        listed = listed[listed[:, 1] != listed[:, 2]]
        layer_ids, layers = np.unique(listed[:, 0], return_inverse=True)
        node_ids, ends = np.unique(listed[:, 1:], return_inverse=True)
        rows = np.column_stack([layers, np.sort(ends.reshape(-1, 2), axis=1)])
        return Multiplex(len(node_ids), len(layer_ids), np.unique(rows, axis=0))

    def load_step(self, folder: Path) -> str:
        """Writes edges.csv, and returns the step `layers` that reads it."""
        header = "layer,source,target"
        np.savetxt(folder / "edges.csv", self.edges, "%d", ",", header=header, comments="")
        return '[load.layers]\nop = "edgelist"\npath = "edges.csv"\ndirected = false\n'

    def layer(self, layer: int) -> Integers:
        return self.edges[self.edges[:, 0] == layer, 1:]
