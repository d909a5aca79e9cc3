"""Makes networks of the shapes that users have: chains of snapshots, maps, trajectories and more.

Unlike random graphs they have narrow spectral gaps, long diameters and many absent replicas.
"""

import json
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import polars as pl
from scipy import sparse
from scipy.spatial import KDTree

from bench.harness import Setup
from bench.networks import Network

Random = np.random.Generator
Layers = list[sparse.coo_array]


def contacts(edges_a_node: float, count: int) -> Callable[[Random, int], Layers]:
    """In each snapshot a few pairs meet, and some nodes are far more active than others."""

    def make(random: Random, nodes: int) -> Layers:
        activity = np.cumsum(np.arange(1, nodes + 1) ** -0.7)
        draws = random.uniform(0, activity[-1], (count, 2, int(edges_a_node * nodes)))
        return [unweighted(nodes, *ends) for ends in np.searchsorted(activity, draws)]

    return make


def roads(random: Random, nodes: int) -> Layers:
    """A quarter of a square grid's streets are missing, and over a quarter of the rest one-way."""
    side = int(nodes**0.5)
    path, same = sparse.eye_array(side, k=1), sparse.eye_array(side)
    streets = np.array(
        sparse.coo_array(sparse.kron(path, same) + sparse.kron(same, path)).nonzero()
    )
    layers = []
    for _ in range(2):
        kind = random.choice(4, streets.shape[1], p=[0.25, 0.54, 0.1, 0.11])
        ends = np.hstack([streets[:, (kind == 1) | (kind == 2)], streets[::-1, kind % 2 == 1]])
        lengths = 0.001 + np.exp(random.normal(size=ends.shape[1])).round(3)
        layers.append(sparse.coo_array((lengths, tuple(ends))))
    return layers


def cells(random: Random, nodes: int) -> Layers:
    """Two assays each join a cell to its ten nearest along one thin trajectory."""
    true_places = random.normal(0, 0.2, (nodes, 3))
    true_places[:, 0] = random.uniform(0, 0.003 * nodes, nodes)
    layers = []
    for _ in range(2):
        places = random.normal(true_places, 0.05)
        distances, nearest = KDTree(places).query(places, range(2, 12))
        affinities = np.exp(-np.square(distances / distances[:, -1:])).round(4)
        ends = (np.arange(nearest.size) // 10, nearest.ravel())
        layers.append(sparse.coo_array((affinities.ravel(), ends)))
    return layers


def citations(random: Random, nodes: int) -> Layers:
    """Papers cite older ones, mostly recent, so each layer is acyclic."""
    newer = random.integers(1, nodes, (3, 10 * nodes // 3))
    older = (newer - random.geometric(20 / nodes, newer.shape)).clip(0)
    return [unweighted(nodes, *ends) for ends in zip(newer, older, strict=True)]


def hub(random: Random, nodes: int) -> Layers:
    """One node touches all others, which have few edges besides."""
    star = np.vstack([np.zeros(nodes, int), np.arange(nodes)])
    others = random.integers(0, nodes, (3, 2, 3 * nodes // 5))
    return [unweighted(nodes, *np.hstack([star, ends])) for ends in others]


def fragments(random: Random, nodes: int) -> Layers:
    """Edges stay within families of five."""
    families = 5 * random.integers(0, nodes // 5, (3, 1, nodes))
    return [unweighted(nodes, *ends) for ends in families + random.integers(0, 5, (3, 2, nodes))]


def brain(random: Random, nodes: int) -> Layers:
    """Each of 100 windows has the correlations of all regions, which follow eight systems."""
    layers = []
    for _ in range(100):
        series = random.normal(random.normal(size=(8, 60))[np.arange(nodes) % 8])
        layers.append(sparse.triu(0.001 + np.abs(np.corrcoef(series)).round(3), 1))
    return layers


def unweighted(nodes: int, sources: np.ndarray, targets: np.ndarray) -> sparse.coo_array:
    pairs = np.unique((sources * nodes + targets)[sources != targets])
    return sparse.coo_array((np.ones(len(pairs)), np.divmod(pairs, nodes)))


@dataclass(frozen=True)
class Shape:
    make: Callable[[Random, int], Layers]
    nodes: int
    directed: bool
    coupling: str


SHAPES = {
    "snapshots": Shape(contacts(0.5, 50), 10_000, True, "ordered"),
    "few_snapshots": Shape(contacts(0.5, 50), 1_000, True, "temporal"),
    "many_snapshots": Shape(contacts(0.25, 500), 2_000, False, "ordered"),
    "roads": Shape(roads, 22_500, True, "categorical"),
    "cells": Shape(cells, 20_000, True, "categorical"),
    "citations": Shape(citations, 30_000, True, "categorical"),
    "hub": Shape(hub, 50_000, False, "categorical"),
    "fragments": Shape(fragments, 50_000, False, "categorical"),
    "brain": Shape(brain, 400, False, "ordered"),
}


def shape(setup: Setup, name: str) -> Network:
    chosen = SHAPES[name]
    layers = chosen.make(np.random.default_rng(1), setup.size(chosen.nodes))
    pl.concat(
        pl.DataFrame({"source": edges.row, "target": edges.col, "weight": edges.data, "layer": k})
        for k, edges in enumerate(layers)
    ).write_csv(setup.scratch / "shape.csv")
    steps = '[load.layers]\nop = "edgelist"\npath = "shape.csv"\n'
    steps += f"directed = {json.dumps(chosen.directed)}\n"
    steps += f'[transform.net]\nop = "couple"\ninput = "layers"\nkind = "{chosen.coupling}"\n'
    return Network(name, steps, chosen.directed)
