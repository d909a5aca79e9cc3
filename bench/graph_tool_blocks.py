"""Fits graph-tool's layered block model to EDGES.csv, TRIES times, and prints JSON.

It runs under Debian's own Python, which alone can import Debian's graph-tool.
"""

import json
import sys
import time

import graph_tool
import numpy as np
from graph_tool.inference import LayeredBlockState, minimize_blockmodel_dl

edges = np.loadtxt(sys.argv[1], dtype=np.int64, delimiter=",", skiprows=1)
graph = graph_tool.Graph(directed=False)
layer = graph.new_edge_property("int")
graph.add_edge_list(edges[:, [1, 2, 0]], eprops=[layer])

start = time.perf_counter()
partitions = []
for seed in range(1, int(sys.argv[2]) + 1):
    graph_tool.seed_rng(seed)
    np.random.seed(seed)
    state = minimize_blockmodel_dl(
        graph,
        state=LayeredBlockState,
        state_args={"ec": layer, "layers": True, "deg_corr": True},
        multilevel_mcmc_args={"entropy_args": {"degree_dl_kind": "uniform"}},
    )
    partitions.append(state.get_blocks().a.tolist())
json.dump({"seconds": time.perf_counter() - start, "partitions": partitions}, sys.stdout)
