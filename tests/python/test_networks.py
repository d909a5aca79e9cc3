import logging

import numpy as np
import pandas as pd
import pytest
import scipy.sparse

import muxflow
from muxflow import Network


def assert_same(one, other):
    assert (repr(one), one.nodes, one.layers) == (repr(other), other.nodes, other.layers)
    assert (one.to_supra() != other.to_supra()).nnz == 0


def test_a_frame_gives_the_network_of_its_file(aucs, aucs_rows):
    assert_same(Network.from_frame(aucs_rows, directed=False), aucs)


@pytest.mark.filterwarnings("ignore::muxflow.StepWarning")
@pytest.mark.parametrize("seed", range(12))
def test_any_frame_gives_the_network_of_its_file(seed):
    random = np.random.default_rng(seed)
    nodes = [[3, 10, 200, 7], [3.0, 1e5, 7.0], ["b", " b ", "Z", "10", "9", "é, ü"]][seed % 3]
    layers = [[10, 2, 1], ["work", "home", "gym"]][seed % 2]
    rows = pd.DataFrame({name: random.choice(nodes, 40) for name in ("From", "node.to")})
    for name in ["layer"] if seed % 4 < 2 else ["layer.from", "layer.to"]:
        rows[name] = random.choice(layers, 40)
    rows["weight"] = random.choice([0, 0.5, 1, 3], 40)
    rows.to_csv("rows.csv", index=False)
    options = {"directed": seed < 6, "duplicates": ["sum", "max", "first"][seed // 2 % 3]}
    from_file = muxflow.load.edgelist("rows.csv", **options)
    assert_same(Network.from_frame(rows, **options), from_file)
    assert_same(Network.from_frame(rows.astype("category"), **options), from_file)


def test_columns_and_orders_can_be_given():
    rows = pd.DataFrame({"x": [1, 2], "y": ["2", "3"], "when": ["late", "early"]})
    roles = {"source": "x", "target": "y", "layer": "when"}
    network = Network.from_frame(rows, directed=True, columns=roles, nodes=[3, 2, 1, 0])
    assert (network.nodes, network.layers) == (("3", "2", "1", "0"), ("late", "early"))
    assert network.to_edge_index("early")[0].tolist() == [[1], [0]]
    rows["when"] = pd.Categorical(rows["when"], ["early", "noon", "late"], ordered=True)
    assert Network.from_frame(rows, directed=True, columns=roles).layers[1] == "noon"


def test_the_index_may_hold_the_layer_and_times_come_in_their_order():
    edge = pd.DataFrame({"source": ["1e+05"], "target": ["100000.0"]})
    days = dict.fromkeys(pd.to_datetime(["2020-03-01", "2020-01-01"]).date, edge)
    network = Network.from_frame(pd.concat(days, names=["layer"]), directed=True)
    assert (network.nodes, network.layers) == (("100000",), ("2020-01-01", "2020-03-01"))
    with pytest.warns(muxflow.StepWarning, match="one layer"):
        Network.from_frame(pd.concat(days), directed=True)


def test_nothing_is_left_out_in_silence(caplog):
    rows = pd.DataFrame({"source": ["a", "a"], "target": ["b", "b"], "score": [2, 3]})
    with caplog.at_level(logging.INFO), pytest.warns(muxflow.StepWarning, match="'score'") as seen:
        Network.from_frame(rows, directed=True)
    assert seen[0].filename == __file__
    assert "1 repeated row merged" in caplog.text


@pytest.mark.parametrize(
    ("change", "options", "message"),
    [
        ({"source": ["a", None]}, {}, "row 11: 'source' is empty"),
        ({"target": ["", "c"]}, {}, "row 10: 'target' is empty"),
        ({"weight": [1, -2]}, {}, "row 11: the weight is -2"),
        ({"weight": ["x", 1]}, {}, "row 10: the weight is x"),
        ({"weight": [np.inf, 1]}, {}, "row 10: the weight is inf"),
        ({"from": ["a", "b"]}, {}, "both 'source' and 'from'"),
        ({"layer.to": [1, 2]}, {}, "no column of .* is the source_layer"),
        ({}, {"columns": {"sorce": "x"}}, "did you mean 'source'"),
        ({}, {"columns": {"source": "targt"}}, "did you mean 'target'"),
        ({}, {"nodes": ["a", "b"]}, "the node 'c' is not in 'nodes'"),
        ({}, {"nodes": ["a", "b", "c", "a"]}, "'a' stands twice"),
        ({}, {"directed": "no"}, "must be true or false"),
        ({"source": "a", "target": "b"}, {"duplicates": "error"}, "'a' to 'b' .* twice"),
    ],
)
def test_a_bad_frame_is_refused_with_the_place(change, options, message):
    rows = pd.DataFrame({"source": ["a", "b"], "target": ["b", "c"]} | change, index=[10, 11])
    with pytest.raises(muxflow.Error, match=message):
        Network.from_frame(rows, **{"directed": True} | options)


def test_matrices_come_back_as_they_went_in():
    random = np.random.default_rng(1)
    dense = random.random((3, 30, 30)) * (random.random((3, 30, 30)) < 0.2)
    forms = (scipy.sparse.csc_matrix, scipy.sparse.coo_array, np.asfortranarray)
    given = {name: form(layer) for name, form, layer in zip("zyx", forms, dense, strict=True)}
    network = Network.from_matrices(given, directed=True)
    assert network.layers == ("z", "y", "x")
    for matrix, layer in zip(network.to_matrices().values(), dense, strict=True):
        np.testing.assert_array_equal(matrix.toarray(), layer)
        matrix.data[:] = 0
    supra = scipy.linalg.block_diag(*dense) + np.kron(np.eye(3, k=1), 0.5 * np.eye(30))
    chained = muxflow.transform.couple(network, kind="temporal", omega=0.5)
    np.testing.assert_array_equal(chained.to_supra().toarray(), supra)
    edge_index, weights = chained.to_edge_index()
    assert edge_index.dtype == np.int64
    np.testing.assert_array_equal(edge_index, np.nonzero(supra))
    np.testing.assert_array_equal(weights, supra[supra > 0])


def test_an_undirected_matrix_may_be_a_triangle_and_warns_if_its_halves_differ():
    whole = np.array([[1, 2], [2, 0]])
    for matrix in (whole, np.triu(whole)):
        network = Network.from_matrices({"a": matrix}, directed=False)
        np.testing.assert_array_equal(network.to_supra().toarray(), whole)
    with pytest.warns(muxflow.StepWarning, match="different weights"):
        Network.from_matrices({"a": [[0, 1], [3, 0]]}, directed=False)


@pytest.mark.parametrize(
    ("matrices", "message"),
    [
        ({}, "must map the name"),
        ({"a": np.ones((2, 3))}, "'a' is 2 × 3"),
        ({"a": np.eye(2), "b": np.eye(3)}, "'b' is 3 × 3"),
        ({"a": [[0, np.nan], [0, 0]]}, r"nan at \[0, 1\]"),
        ({"a": np.eye(2) * 1j}, "real numbers"),
        ({1: np.eye(2), "1": np.eye(2)}, "'1' stands twice"),
    ],
)
def test_bad_matrices_are_refused(matrices, message):
    with pytest.raises(muxflow.Error, match=message):
        Network.from_matrices(matrices, directed=True)


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("density", [0.1, 0.33, 1])
def test_density_keeps_the_strongest_edges_of_each_layer(directed, density):
    layers = np.random.default_rng(0).normal(size=(2, 9, 9))
    layers = layers if directed else layers + layers.transpose(0, 2, 1)
    network = Network.from_matrices(dict(enumerate(layers)), directed=directed, negative="absolute")
    kept = muxflow.transform.reweight(network, density=density).to_matrices()
    for signed, found in zip(layers, kept.values(), strict=True):
        weights = abs(signed) * (1 - np.eye(9))
        weakest = np.sort(weights, axis=None)[-2 * round(density * 36)]
        assert (found.toarray() == weights * (weights >= weakest)).all()


def test_a_frame_puts_layers_named_by_dates_in_order():
    rows = pd.DataFrame({"source": "a", "target": "b", "layer": ["01/02/2024", "02/01/2024"]})
    assert Network.from_frame(rows, directed=True, date_order="day_first").layers[0] == "02/01/2024"
    with pytest.raises(muxflow.Error, match="date_order"):
        Network.from_frame(rows, directed=True)
