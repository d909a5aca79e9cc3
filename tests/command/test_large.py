"""Networks wide enough for tiles, restarts and parallel peeling, beside SciPy and NetworkX."""

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import sparse
from scipy.sparse import linalg
from study import step


def run_on(study, keys, metrics):
    pipeline = f'[load.raw]\nop = "generate"\nlayers = 3\n{keys}\n'
    pipeline += '[transform.net]\nop = "couple"\ninput = "raw"\nomega = 0.7\n'
    pipeline += '[export.matrix]\nop = "npz"\ninput = "net"\npath = "a.npz"\n'
    pipeline += "".join(
        step(op.partition(".")[2], op, extra=extra) for op, extra in metrics.items()
    )
    study.run(pipeline + '[export.all]\nop = "tables"\n', "--no-cache")
    return sparse.csr_array(sparse.load_npz(study.out / "a.npz"))


def column(study, table, name):
    return pd.read_csv(study.out / f"{table}.csv")[name].to_numpy()


@pytest.mark.parametrize("model", ["directed = true", 'model = "ba"'])
def test_spectral_scores_agree_with_scipy(study, model):
    metrics = {f"versatility.{name}": "" for name in ("eigenvector", "hits", "pagerank", "katz")}
    matrix = run_on(study, f"nodes = 34000\ndegree = 4\n{model}", metrics)
    ones = np.ones(matrix.shape[0])
    (value,), vector = linalg.eigs(matrix.T, 1, which="LR", v0=ones)
    assert column(study, "eigenvector.summary", "solver")[0] in ("arnoldi", "lanczos")
    found = column(study, "eigenvector.replicas", "eigenvector")
    np.testing.assert_allclose(found, np.abs(vector[:, 0]), atol=1e-9)
    authorities = np.abs(linalg.svds(matrix, 1, v0=ones)[2][0])
    np.testing.assert_allclose(column(study, "hits.replicas", "authority"), authorities, atol=1e-9)

    rank = column(study, "pagerank.replicas", "pagerank")
    stepped = 0.85 * matrix.T @ (rank / matrix.sum(axis=1)) + 0.15 / len(rank)
    np.testing.assert_allclose(rank, stepped, rtol=1e-8)
    katz = column(study, "katz.replicas", "katz")
    np.testing.assert_allclose(katz - (1 - 1e-5) / value.real * matrix.T @ katz, ones, atol=1e-3)


def test_cores_and_clustering_agree_with_networkx(study):
    keys = 'nodes = 3000\ndegree = 9\nmodel = "planted"\nblocks = 100\nmixing = 0.3'
    graph = nx.Graph(run_on(study, keys, {"versatility.kcore": "", "global.clustering": ""}))
    cores = nx.core_number(graph)
    assert column(study, "kcore.replicas", "kcore").tolist() == [cores[i] for i in range(9000)]
    found = column(study, "clustering.summary", "transitivity")[0]
    assert found == pytest.approx(nx.transitivity(graph), rel=1e-12)
