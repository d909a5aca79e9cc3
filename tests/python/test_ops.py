import inspect
import json
import pickle
import re
import subprocess
import sys
import threading
import time
from functools import reduce
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from study import BUILD

import muxflow
from muxflow import export, load, metric, transform


def test_every_op_has_its_parameters_and_its_help():
    printed = subprocess.check_output([BUILD / "bin" / "muxflow", "ops", "--json"])
    for op in json.loads(printed)["ops"]:
        function = reduce(getattr, [op["kind"], *op["name"].split(".")], muxflow)
        parameters = inspect.signature(function).parameters
        assert op["help"] in function.__doc__
        assert ("seed" in parameters) == op["random"]
        for param in op["params"]:
            assert param["help"] in function.__doc__
            assert parameters[param["name"]].default in (param["default"], inspect.Parameter.empty)
    assert "global_" in dir(metric)


def test_pagerank_is_that_of_networkx_on_the_supra_matrix(coupled):
    result = metric.versatility.pagerank(coupled, damping=np.float32(0.5), threads=3)
    expected = nx.pagerank(nx.DiGraph(coupled.to_supra()), alpha=0.5, tol=1e-14)
    np.testing.assert_allclose(result["replicas"]["pagerank"], list(expected.values()), atol=1e-9)
    assert tuple(result["nodes"]["node"]) == coupled.nodes
    assert result["summary"]["iterations"].dtype == np.int64


def test_tables_go_in_as_results_frames_or_lists(coupled):
    groups = metric.mesoscale.communities(coupled)
    for partition in (groups, groups["replicas"].set_index(["node", "layer"]).iloc[::-1]):
        score = metric.mesoscale.modularity(coupled, partition=partition)["summary"]
        assert score["modularity"][0] == pytest.approx(groups["summary"]["modularity"][0])
    names = metric.versatility.degree(coupled)["nodes"].nlargest(3, "degree")["node"]
    for nodes in (names, names.to_frame(), set(names), names.to_numpy()):
        assert set(transform.select(coupled, nodes=nodes).nodes) == set(names)
    assert transform.select(coupled, layers="work").layers == ("work",)


def test_the_seed_decides_and_a_loader_keeps_its_table():
    keys = {"model": "planted", "nodes": 60, "layers": 2, "degree": 8, "directed": False}
    first, same, other = (load.generate(**keys, blocks=2, mixing=0.1, seed=s) for s in (1, 1, 2))
    assert (first.to_supra() != same.to_supra()).nnz == 0
    assert (first.to_supra() != other.to_supra()).nnz > 0
    assert len(first.tables["truth"]) == 60


def test_tables_keep_their_own_names_and_their_score(coupled):
    rank = metric.versatility.pagerank(coupled)
    rank["top"] = rank["nodes"].nlargest(3, "pagerank")
    export.tables([rank, metric.versatility.pagerank(coupled, damping=0.5)])
    names = ("pagerank.nodes", "pagerank.top", "pagerank2.nodes")
    assert [len(pd.read_csv(f"{name}.csv")) for name in names] == [61, 3, 61]
    orders = (rank["nodes"], rank["nodes"].reset_index(), rank["nodes"].rename_axis("row"))
    curves = [metric.percolation.attack(coupled, order=order)["curve"] for order in orders]
    assert all(curve.equals(curves[0]) for curve in curves)


@pytest.mark.parametrize(
    "nodes", [pd.Series([1, 2], ["U1", "U3"]), {"U1": 0}, np.array([True, False]), ["U1", None]]
)
def test_what_is_more_than_a_list_of_labels_is_refused(coupled, nodes):
    with pytest.raises(muxflow.UsageError, match="'nodes'"):
        transform.select(coupled, nodes=nodes)


def test_networks_and_ops_can_be_pickled(coupled):
    function, network = pickle.loads(pickle.dumps((metric.global_.clustering, coupled)))
    assert function(network)["summary"].equals(function(coupled)["summary"])
    assert (network.nodes, network.directed) == (coupled.nodes, False)


def test_the_annotations_name_the_ops_that_give_no_network():
    printed = subprocess.check_output([BUILD / "bin" / "muxflow", "ops", "--json"])
    ops = [op for op in json.loads(printed)["ops"] if op["kind"] in ("load", "transform")]
    annotated = {*load.__annotations__, *transform.__annotations__}
    assert annotated == {op["name"] for op in ops if not op["gives_network"]}


def test_empty_cells_stay_empty():
    Path("in.csv").write_text("node,whole,real,text\na,1,0.5,x\nb,,,\n")
    table = load.table("in.csv")["table"]
    assert table.isna().sum().tolist() == [0, 1, 1, 1]
    export.csv(table, "out.csv")
    assert Path("out.csv").read_text() == Path("in.csv").read_text()


def test_exports_write_where_they_are_told(coupled, tmp_path, monkeypatch):
    rank, degree = metric.versatility.pagerank(coupled), metric.versatility.degree(coupled)
    assert export.csv([rank, degree], "a/b.csv") == [tmp_path / "a" / "b.csv"]
    assert {"pagerank", "strength"} < set(pd.read_csv("a/b.csv"))
    written = export.tables({"rank": rank})
    assert written == [tmp_path / f"rank.{name}.csv" for name in rank]
    export.graphml(coupled, tmp_path / "net.graphml", tables=rank)
    assert "pagerank" in nx.read_graphml("net.graphml").nodes["n0"]
    export.report([rank, metric.percolation.random(coupled)], network=coupled)
    assert {"threshold", "share", "multiplex"} < set(
        re.split(r"\W", Path("report.html").read_text())
    )
    monkeypatch.setenv("HOME", str(tmp_path / "home"))
    assert export.snapshot(coupled, "~/net.muxnet") == [tmp_path / "home" / "net.muxnet"]
    assert repr(load.snapshot("~/net.muxnet")) == repr(coupled)


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"dampng": 0.5}, "unknown key 'dampng'; did you mean 'damping'"),
        ({"damping": 2}, "'damping' is 2, but must be a number"),
        ({"damping": object()}, "'damping' holds a"),
        ({"damping": 10**30}, "'damping' is 1e"),
        ({"threads": 0}, "'threads' is 0"),
        ({"input": "net"}, "takes input first, once"),
    ],
)
def test_a_wrong_call_raises_with_the_message_of_the_command(coupled, keys, message):
    with pytest.raises(muxflow.UsageError, match=message):
        metric.versatility.pagerank(coupled, **keys)


def test_failures_raise_and_doubts_warn(aucs):
    with pytest.raises(muxflow.Error, match="lacks: nobody"):
        metric.versatility.pagerank(aucs, seeds=["nobody"])
    with pytest.raises(muxflow.Error, match=r"missing\.csv"):
        load.edgelist("missing.csv", directed=True)
    with pytest.raises(muxflow.UsageError, match="must be a Network"):
        metric.versatility.pagerank("aucs")
    with pytest.raises(AttributeError, match="did you mean 'pagerank'"):
        metric.versatility.pagernk(aucs)
    with pytest.warns(muxflow.StepWarning, match="couple"):
        metric.versatility.pagerank(aucs)


def test_a_plugin_of_someone_else_is_called_like_ours():
    muxflow.add_plugins(BUILD / "sdk" / "examples")
    path = muxflow.Network.from_matrices({"only": np.eye(3, k=1)}, directed=False)
    scores = metric.betweenness.nodes(path)["nodes"]["betweenness"]
    assert (scores > 0).tolist() == [False, True, False]
    assert "Table nodes" in metric.betweenness.nodes.__doc__


def test_a_plugin_loads_transforms_and_exports(tmp_path):
    muxflow.add_plugins(BUILD / "sdk" / "examples")
    (tmp_path / "a").write_text("work ann bob 2 cy 1\n")
    (tmp_path / "b").write_text("work cy ann 1\n")
    first, second = load.tutorial.neighbours("a"), load.tutorial.neighbours("b")
    rest = muxflow.transform.tutorial.subtract(first, other=second)
    assert metric.tutorial.strength(rest)["nodes"]["strength"].tolist() == [2, 2, 0]
    (written,) = muxflow.export.tutorial.node_list(rest, "names.txt")
    assert (tmp_path / "names.txt").read_text() == "ann\nbob\ncy\n"
    assert written.name == "names.txt"


def test_other_threads_go_on_during_a_call():
    network = load.generate(model="er", nodes=2000, layers=2, degree=6, directed=False)
    call = threading.Thread(target=metric.topology.paths, args=[network], kwargs={"weighted": True})
    call.start()
    turns = 0
    while call.is_alive():
        turns += 1
        time.sleep(0.001)
    assert turns > 5


INTERRUPTED = """
import os, signal, threading, muxflow
network = muxflow.load.generate(model="er", nodes=400_000, layers=2, degree=6, directed=False)
threading.Timer(0.3, os.kill, [os.getpid(), signal.SIGINT]).start()
try:
    muxflow.metric.topology.paths(network)
except KeyboardInterrupt:
    print(muxflow.metric.global_.summary(network)["summary"]["nodes"][0])
"""

FORKED = """
import multiprocessing, muxflow
def edges(seed):
    made = muxflow.load.generate(model="er", nodes=50_000, layers=2, degree=6, directed=True)
    return made.to_supra().nnz
first = edges(0)
print(multiprocessing.get_context("fork").Pool(2).map(edges, range(4)) == [first] * 4)
"""


@pytest.mark.parametrize(
    ("script", "printed"), [(INTERRUPTED, "400000"), (FORKED, "True")], ids=["ctrl-c", "fork"]
)
def test_calls_work_after_ctrl_c_and_after_a_fork(script, printed):
    output = subprocess.check_output([sys.executable, "-c", script], text=True, timeout=60)
    assert output.strip() == printed
