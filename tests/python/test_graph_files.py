"""The loaders of GraphML, GML, GEXF and Pajek, on files of NetworkX and on small samples."""

from pathlib import Path

import networkx as nx
import numpy as np
import pytest

import muxflow

pytestmark = pytest.mark.filterwarnings("error::muxflow.StepWarning")
WRITERS = {
    "graphml": nx.write_graphml,
    "gml": nx.write_gml,
    "gexf": nx.write_gexf,
    "pajek": nx.write_pajek,
}


def load(op, text, **params):
    Path("g").write_text(text)
    return getattr(muxflow.load, op)(path="g", **params)


def arcs(network):
    return {
        (layer, network.nodes[row], network.nodes[column]): weight
        for layer, cells in network.to_matrices().items()
        for (row, column), weight in cells.todok().items()
    }


def random_graph(kind, seed):
    random = np.random.default_rng(seed)
    graph = kind()
    graph.add_nodes_from(["alone", "a & <b>", "é 中", *"pqrs"])
    for _ in range(30):
        ends = random.choice(list(graph)[1:], 2).tolist()
        relation = str(random.choice(["work", "at home"]))
        graph.add_edge(*ends, relation=relation, weight=int(random.integers(1, 9)) / 2)
    return graph


@pytest.mark.parametrize("kind", [nx.MultiGraph, nx.MultiDiGraph])
@pytest.mark.parametrize("op", WRITERS)
def test_layers_by_attribute_are_those_of_networkx(op, kind):
    graph = random_graph(kind, 1)
    if op == "pajek":
        graph = nx.relabel_nodes(graph, {"a & <b>": "ab"})
    WRITERS[op](graph, "g.gz")
    network = getattr(muxflow.load, op)(path="g.gz", layer="relation")
    assert (network.nodes, network.directed) == (tuple(graph), graph.is_directed())
    assert set(network.layers) == {"work", "at home"}
    for layer, cells in network.to_matrices().items():
        part = kind([edge for edge in graph.edges(data=True) if edge[2]["relation"] == layer])
        part.add_nodes_from(graph)
        assert (cells.toarray() == nx.to_numpy_array(part, list(graph))).all()


@pytest.mark.parametrize("op", WRITERS)
def test_files_are_layers_whose_nodes_are_matched_by_label(op):
    WRITERS[op](nx.DiGraph([("a", "b")]), "one.x")
    WRITERS[op](nx.Graph([("c", "a")]), "two.x")
    network = getattr(muxflow.load, op)(paths="*.x")
    assert arcs(network) == {("one", "a", "b"): 1, ("two", "a", "c"): 1, ("two", "c", "a"): 1}


@pytest.mark.parametrize("kind", ["categorical", "temporal"])
def test_our_own_graphml_reads_back(aucs, kind):
    network = muxflow.transform.couple(aucs, kind=kind, omega=0.5)
    muxflow.export.graphml(network, path="own.graphml")
    back = muxflow.load.graphml(path="own.graphml")
    assert (back.nodes, back.layers) == (network.nodes, network.layers)
    assert (back.to_supra() != network.to_supra()).nnz == 0


def graphml(body, keys=""):
    nodes = '<node id="a"/><node id="b"/>'
    return f'<graphml>{keys}\n<graph edgedefault="undirected">{nodes}\n{body}</graph></graphml>'


def test_graphml_defaults_and_mixed_directions():
    keys = '<key id="w" for="edge" attr.name="Weight"><default>3</default></key>'
    edges = '<edge source="a" target="b"/><edge source="b" target="a" directed="true"/>'
    assert arcs(load("graphml", graphml(edges, keys))) == {("g", "a", "b"): 3, ("g", "b", "a"): 6}


def test_pajek_lists_matrices_and_projects():
    text = (
        '*Network trade\n*Vertices 3\n1 "Ann Lee" 0.1 0.2\n*Arcslist :1 "helps"\n1 2 3\n'
        '*Matrix :2 "pays"\n0 0 0\n0 0 2.5\n0 0 0\n*Arcs :3 "fears"\n*Edges :4\n% no\n3 2 4 c Red\n'
        "*Partition age\n*Vertices 3\n7\n7\n9\n"
    )
    network = load("pajek", text)
    assert network.layers == ("helps", "pays", "fears", "4")
    assert arcs(network) == {
        ("helps", "Ann Lee", "2"): 1,
        ("helps", "Ann Lee", "3"): 1,
        ("pays", "2", "3"): 2.5,
        ("4", "2", "3"): 4,
        ("4", "3", "2"): 4,
    }
    two_mode = load("pajek", "*Vertices 3 1\n*Matrix\n0 2\n")
    assert arcs(two_mode) == {("g", "1", "3"): 2, ("g", "3", "1"): 2}


def test_signs_and_ignored_weights():
    text = "graph [ node [ id 1 ] node [ id 2 ] edge [ source 1 target 2 value -2 ] directed 1 ]"
    with pytest.warns(muxflow.StepWarning, match='set weight = "value"'):
        assert arcs(load("gml", text)) == {("g", "1", "2"): 1}
    with pytest.raises(muxflow.Error, match=r"g:1.*negative"):
        load("gml", text, weight="value")
    assert arcs(load("gml", text, weight="value", negative="only")) == {("g", "1", "2"): 2}
    assert not load("gml", text, weight="", directed=False).directed


@pytest.mark.parametrize(
    ("op", "text", "params", "message"),
    [
        ("graphml", graphml('<node id="a"/>'), {}, "g:3.*a second node"),
        ("graphml", graphml("<hyperedge/>"), {}, "g:3.*hyperedge"),
        ("graphml", graphml("")[:-4], {}, "g:3"),
        ("graphml", graphml("<x>" * 200), {}, "100"),
        ("graphml", graphml('<edge source="a" target="b"/>'), {"layer": "r"}, "no edge has"),
        ("graphml", '<!DOCTYPE g [<!ENTITY e SYSTEM "g">]>' + graphml("&e;"), {}, "entit"),
        ("graphml", '<!DOCTYPE g [<!ENTITY e "ha">]>' + graphml("&e;"), {}, "entit"),
        ("gexf", graphml(""), {}, "starts with <graphml>"),
        ("gml", "graph [\nnode [ id 1 ]\nnode [ id 2", {}, "g:3.*cut short"),
        ("gml", "graph [ " + "a [ " * 200, {}, "limit of 100"),
        ("gml", "graph [\nnode [ id 1 label two words ] ]", {}, "g:2.*needs quotes"),
        ("pajek", "*Vertices 2\n*Arcs\n1\n", {}, "g:3"),
        ("pajek", "*Vertices 2\n*Matrix\n0 1\n", {}, "g:2.*2 of its 4 cells"),
    ],
)
def test_faults_are_named(op, text, params, message):
    with pytest.raises(muxflow.Error, match=message):
        load(op, text, **params)


def test_the_labels_of_yed():
    node = '<node id="n"><data key="d"><y:NodeLabel>Fox<y:Model/>\n </y:NodeLabel></data></node>'
    assert load("graphml", graphml(node)).nodes == ("a", "b", "Fox")
