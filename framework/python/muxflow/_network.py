"""Defines the network, and converts it to and from pandas, SciPy and PyTorch Geometric."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
import scipy.sparse
from numpy.typing import NDArray

from muxflow import _host
from muxflow._edges import Edges, edges_of_frame, edges_of_matrices
from muxflow._errors import UsageError, tell
from muxflow._tables import Tables
from muxflow._values import label, plain, thread_count


def _rows(csr: _host.Csr, first: int, count: int, width: int) -> scipy.sparse.csr_array:
    """Returns the rows as a copy, since SciPy may write into its arrays."""
    offsets, targets, weights = csr
    begin, end = int(offsets[first]), int(offsets[first + count])
    index = np.int32 if max(end - begin, width) < 2**31 else np.int64
    data = np.ones(end - begin) if weights is None else weights[begin:end].copy()
    starts = (offsets[first : first + count + 1] - offsets[first]).astype(index)
    return scipy.sparse.csr_array((data, targets[begin:end].astype(index), starts), (count, width))


class Network:
    """A Network is a multilayer network that never changes: transforms give new ones.

    It comes from `muxflow.load`, `from_frame` or `from_matrices`. Labels are text. `tables` holds
    what its loader gave beside it, such as the `truth` of a planted model.
    """

    __module__ = "muxflow"

    def __init__(self, host: _host.Network, tables: Tables) -> None:
        self._host = host
        self.tables = tables

    @staticmethod
    def from_frame(
        edges: pd.DataFrame,
        *,
        directed: bool,
        columns: Mapping[str, Hashable] | None = None,
        nodes: Iterable[object] | None = None,
        layers: Iterable[object] | None = None,
        duplicates: str = "sum",
        both_ways: str | None = None,
        negative: str = "error",
        date_order: str = "auto",
    ) -> Network:
        """Reads one edge a row, as `load.edgelist` reads a file with a header.

        `columns` maps a role (source, target, layer, source_layer, target_layer, weight) to its
        column, where the name does not tell. `nodes` and `layers` list all labels in their order.
        """
        listed = edges_of_frame(
            edges, columns or {}, nodes, layers, signed=negative != "error", date_order=date_order
        )
        return _build(
            listed, directed=directed, duplicates=duplicates, both_ways=both_ways, negative=negative
        )

    @staticmethod
    def from_matrices(
        matrices: Mapping[Any, Any],
        *,
        directed: bool,
        nodes: Iterable[object] | None = None,
        both_ways: str | None = None,
        negative: str = "error",
    ) -> Network:
        """Takes a square matrix for each layer, such as AnnData's `obsp`; row = source.

        `nodes` labels the rows, which otherwise count from "0". If not directed, an entry on
        either side of the diagonal is an edge, and one on both sides has their mean weight, unless
        `both_ways` is "sum" or "max".
        """
        listed = edges_of_matrices(matrices, nodes, signed=negative != "error")
        return _build(listed, directed=directed, both_ways=both_ways, negative=negative)

    @cached_property
    def nodes(self) -> tuple[str, ...]:
        """The nodes' labels are in the order of the rows of matrices and tables."""
        return tuple(self._host.nodes())

    @cached_property
    def layers(self) -> tuple[str, ...]:
        """The layers' labels are in the network's order."""
        return tuple(self._host.layers())

    @property
    def directed(self) -> bool:
        """Tells whether any layer has directed edges."""
        return self._host.directed()

    def to_matrices(self) -> dict[str, scipy.sparse.csr_array]:
        """Returns each layer's intralayer adjacency matrix; row = source."""
        return {layer: self._layer_matrix(layer) for layer in self.layers}

    def to_supra(self) -> scipy.sparse.csr_array:
        """Returns the supra-adjacency matrix, with interlayer edges and coupling.

        A replica (node-layer) has the row layer · N + node.
        """
        size = len(self.nodes) * len(self.layers)
        between = _rows(self._host.interlayer_and_coupling(thread_count()), 0, size, size)
        within = _rows(self._host.intralayer(), 0, size, size)
        starts = within.indptr[:: len(self.nodes)]
        for layer in range(len(self.layers)):
            within.indices[starts[layer] : starts[layer + 1]] += layer * len(self.nodes)
        return within + between

    def to_edge_index(self, layer: object = None) -> tuple[NDArray[np.int64], NDArray[np.float64]]:
        """Returns PyTorch Geometric's `edge_index` and `edge_weight`, of a layer or `to_supra`.

        An undirected edge stands both ways.
        """
        entries = (self.to_supra() if layer is None else self._layer_matrix(label(layer))).tocoo()
        return np.stack([entries.row, entries.col], dtype=np.int64), entries.data

    def _layer_matrix(self, layer: str) -> scipy.sparse.csr_array:
        if layer not in self.layers:
            raise UsageError(f"there is no layer '{layer}'{_host.suggestion(layer, self.layers)}")
        size = len(self.nodes)
        return _rows(self._host.intralayer(), self.layers.index(layer) * size, size, size)

    def __repr__(self) -> str:
        return f"<Network: {self._host.describe().strip()}>"


def _build(edges: Edges, **given: object) -> Network:
    params = {name: plain(name, value) for name, value in given.items() if value is not None}
    network, _, warning_texts, notes, _ = _host.network_from_arrays(
        edges.nodes, edges.layers, edges.ends, edges.weights, params, thread_count()
    )
    tell(warning_texts, notes)
    assert network is not None
    return Network(network, Tables())
