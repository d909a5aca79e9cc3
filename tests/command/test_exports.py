"""Other tools open the exports."""

import json

import networkx
import numpy as np
import pandas
import pytest
from scipy import sparse
from study import EXPORT_ALL, ROOT, step

EDGES = 'source,target,layer,weight\n"a, ""b""",<c&d>,x,2\n<c&d>,=é,x,0.1\n=é,=é,y,3\n'
LABELS = ["<c&d>", "=é", 'a, "b"']
STUDY = """
[load.raw]
op = "edgelist"
path = "edges.csv"
directed = false

[transform.net]
op = "couple"
input = "raw"
kind = "{}"
omega = 0.5
""" + step("degree", "versatility.degree")
LAYERS = [[[0, 0.1, 2], [0.1, 0, 0], [2, 0, 0]], [[0, 0, 0], [0, 3, 0], [0, 0, 0]]]


def export(study, op, extra="", kind="ordered"):
    (study.folder / "edges.csv").write_text(EDGES)
    study.run(STUDY.format(kind) + f'[export.out]\nop = "{op}"\npath = "out"\n{extra}\n')
    return study.out / "out"


def supra_matrix(kind):
    ties = [[0, 0.5], [0 if kind == "temporal" else 0.5, 0]]
    return sparse.block_diag([np.array(layer) for layer in LAYERS]) + np.kron(ties, np.eye(3))


def test_pandas_reads_the_tables(study):
    table = pandas.read_csv(export(study, "csv", 'input = "degree"'))
    assert table["node"].tolist() == ["<c&d>", "'=é", 'a, "b"']
    assert table["strength"].tolist() == [2.1, 3.1, 2]


def test_pandas_reads_the_edge_list(study):
    edges = pandas.read_csv(export(study, "edgelist", 'input = "net"\nids = 0', "temporal"))
    matrix = np.zeros((6, 6))
    rows, columns = (3 * edges[f"layer.{end}"] + edges[f"node.{end}"] for end in ("from", "to"))
    matrix[rows, columns] = edges["weight"]
    assert (matrix == supra_matrix("temporal")).all()


def test_json_holds_every_table(study):
    tables = json.loads(export(study, "json").read_text())["tables"]
    assert list(tables) == ["degree.nodes", "degree.replicas"]
    assert [(row["node"], row["degree"]) for row in tables["degree.nodes"]] == [
        *zip(LABELS, [2, 2, 1], strict=True)
    ]


@pytest.mark.parametrize("kind", ["categorical", "temporal"])
def test_scipy_reads_the_matrix(study, kind):
    matrix = sparse.load_npz(export(study, "npz", 'input = "net"', kind))
    assert matrix.has_canonical_format
    assert (matrix.toarray() == supra_matrix(kind)).all()


@pytest.mark.parametrize("kind", ["categorical", "temporal"])
def test_networkx_reads_the_graph(study, kind):
    extra = 'input = "net"\ntables = ["degree", "degree.replicas"]'
    graph = networkx.read_graphml(export(study, "graphml", extra, kind))
    assert graph.is_directed() == (kind == "temporal")
    assert (networkx.to_numpy_array(graph) == supra_matrix(kind)).all()
    replicas = [data for _, data in graph.nodes(data=True)]
    assert [(r["label"], r["layer"]) for r in replicas] == [(n, a) for a in "xy" for n in LABELS]
    assert [r["degree.degree"] for r in replicas] == [2, 2, 1, 2, 2, 1]
    assert [r["degree.replicas.strength"] for r in replicas] == [2.1, 0.1, 2, 0, 3, 0]


def test_a_snapshot_of_format_1_opens(study):
    sample = ROOT / "tests" / "formats" / "snapshot-1.muxnet"
    load = f'[load.net]\nop = "snapshot"\npath = "{sample}"\n'
    matrix = '[export.out]\nop = "npz"\ninput = "net"\npath = "out"\n'
    study.run(load + step("degree", "versatility.degree") + matrix + EXPORT_ALL)
    assert (sparse.load_npz(study.out / "out").toarray() == supra_matrix("temporal")).all()
    assert study.rows("degree.replicas.csv")[5]["node"] == 'a, "b"'


def test_a_snapshot_of_format_2_opens(study):
    sample = ROOT / "tests" / "formats" / "snapshot-2.muxnet"
    load = f'[load.net]\nop = "snapshot"\npath = "{sample}"\n'
    study.run(load + '[export.out]\nop = "npz"\ninput = "net"\npath = "out"\n')
    pairs = [[0, 0, 0.5], [0, 0, 2], [0.5, 2, 0]]
    expected = sparse.kron(pairs, sparse.eye(2)) + sparse.kron(sparse.eye(3), [[0, 1], [0, 0]])
    assert (sparse.load_npz(study.out / "out").toarray() == expected.toarray()).all()
