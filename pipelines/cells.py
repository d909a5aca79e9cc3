"""Ranks the cells of an AnnData object by two neighbour graphs at once. Needs `anndata`.

The data is generated: two types of cells, and a few that lie between them. With real data, Scanpy's
`pp.neighbors(cells, key_added=...)` fills `obsp`.
"""

import anndata
import numpy as np
import scipy.sparse
import scipy.spatial
from numpy.typing import NDArray

import muxflow


def neighbour_graph(points: NDArray[np.float64], count: int = 15) -> scipy.sparse.csr_array:
    nearest = scipy.spatial.KDTree(points).query(points, count + 1)[1][:, 1:]
    starts = np.arange(0, nearest.size + 1, count)
    shape = (len(points), len(points))
    arrows = scipy.sparse.csr_array((np.ones(nearest.size), nearest.ravel(), starts), shape)
    return arrows.maximum(arrows.T)


def generated_cells() -> anndata.AnnData:
    random = np.random.default_rng(0)
    state = np.concatenate([np.zeros(200), np.ones(200), np.linspace(0.2, 0.8, 30)])
    cells = anndata.AnnData(obs={"type": ["stem"] * 200 + ["mature"] * 200 + ["between"] * 30})
    cells.obs_names = [f"cell{number}" for number in range(len(state))]
    for assay in ("rna", "protein"):
        cells.obsp[assay] = neighbour_graph(8 * state[:, None] + random.normal(size=(430, 5)))
    return cells


cells = generated_cells()
layers = muxflow.Network.from_matrices(cells.obsp, nodes=cells.obs_names, directed=False)
network = muxflow.transform.couple(layers, kind="categorical")
ranking = muxflow.metric.versatility.pagerank(network)["nodes"]
cells.obs = cells.obs.join(ranking.set_index("node"))
print(network)
print(cells.obs.nlargest(5, "pagerank"))
