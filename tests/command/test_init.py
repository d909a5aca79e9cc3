"""`muxflow init` on files whose columns and shapes only their content explains."""

import random
import tomllib

import networkx as nx
import numpy as np
import pytest
from scipy.io import savemat


def rows(form, header="", count=400):
    draw = random.Random(1)
    lines = [header] if header else []
    for k in range(count):
        a, b = draw.sample(range(1500, 1530), 2)
        day = np.datetime64("2021-01-01") + k
        cells = {"a": a, "b": b, "k": k, "unix": 1_600_000_000 + 300 * k, "clock": 31220 + 20 * k}
        cells |= {"day": day, "month": f"01/{k % 12 + 1:02}/2021", "year": 2000 + k % 7}
        cells |= {"sign": draw.choice([-1, 2, 5]), "mode": draw.choice(["up", "down"])}
        cells |= {"p": draw.random() < 0.5, "q": draw.random() < 0.5, "maybe": a if k % 9 else "NA"}
        lines.append(form.format(**cells, room_a=f"c{a % 3}", room_b=f"c{b % 3}"))
    return "\n".join(lines) + "\n"


def start(study, *files):
    pipeline = study.muxflow("init", *files).stdout
    study.run(pipeline)
    steps = tomllib.loads(pipeline)
    summary = study.rows("summary.summary.csv")[0]
    kind = steps.get("transform", {}).get("coupled", {}).get("kind")
    warnings = [text for step in study.record()["steps"] for text in step["warnings"]]
    return steps["load"]["net"], (int(summary["nodes"]), int(summary["layers"]), kind), warnings


ENDS = ["source", "target"]


@pytest.mark.parametrize(
    ("text", "params", "shape"),
    [
        (rows("{unix} {a} {b}"), {"columns": ["time", *ENDS], "window": "1h"}, (30, 34, "ordered")),
        (
            rows("{a},{b},{sign},{unix}000"),
            {"negative": "drop", "window": "1h"},
            (30, 34, "ordered"),
        ),
        (rows("{clock} {a} {b} {room_a} {room_b}"), {"window": 200}, (30, 41, "ordered")),
        (rows("{a},{b},{day}", "from,to,sent"), {"window": "1w"}, (30, 58, "ordered")),
        (rows("{a},{b},{year}", "from,to,year"), {"window": 1}, (30, 7, "ordered")),
        (
            rows("{a},{b},{month}", "from,to,layer"),
            {"date_order": "day_first"},
            (30, 12, "ordered"),
        ),
        (rows("{a},{b},{sign}", "Source,Target,Rating"), {"negative": "drop"}, (30, 1, None)),
        (
            rows("g{a}\tg{b}\t{mode}\t{k};1{k}"),
            {"columns": [*ENDS, "layer", "ignore"]},
            (30, 2, "categorical"),
        ),
        (
            rows("{a},{b},{p},{q}", "from,to,kin,work"),
            {"layer_columns": ["kin", "work"]},
            (30, 2, "categorical"),
        ),
        (rows("{maybe},{b}", "from,to"), {"missing": ["NA"]}, (30, 1, None)),
        (rows("{a} {b} {{'weight': {year}, 'kind': '{mode}'}}"), {}, (30, 2, "categorical")),
        (
            rows("g{a},{mode},g{b},{sign}", "tf,confidence,target,mor"),
            {"negative": "drop"},
            (30, 2, "categorical"),
        ),
        (
            rows("{day},8:{k},n{a},n{b},{mode}", "Date,Hour,Who,Whom,Act"),
            {"columns": ["time", "ignore", *ENDS, "ignore"]},
            (30, 58, "ordered"),
        ),
        (rows("{a},{b}", "plant_id,pollinator_id"), {"two_mode": True}, (60, 1, None)),
        (rows("{a} {b}", "% bip unweighted"), {"directed": False}, (60, 1, None)),
        (rows("{a},{b},{year}11", "from,to,month"), {"window": "1y"}, (30, 7, "ordered")),
        ('"x" "y" "z"\n"1" "a" "b" 0.5\n"2" "b" "c" 0.7\n', {"header": True}, (3, 1, None)),
        (
            ",Apidae,,Diptera\n,bee,wasp,fly\nrose,0,1,2\nsage,2,0,0\n",
            {"op": "matrix"},
            (5, 1, None),
        ),
        ("0 1 0 0\n1 0 1 1\n0 0 1 0\n" * 3, {"incidence": True}, (13, 1, None)),
        ("TF\tTFRC\nTFRC\tHFE\nHFE\tB2M\nTF\tCUBN\n", {"header": False}, (5, 1, None)),
        ("1 2 5\n2 3 1\n3 1 2\n", {"op": "edgelist"}, (3, 1, None)),
        ("0,1,1,0,1\n1,0,1,0,1\n1,1,0,1,1\n0,0,1,0,1\n1,1,1,1,0\n", {"op": "matrix"}, (5, 1, None)),
        (
            ",a,b,c\na,1,-.5,NA\nb,-.5,1,.2\nc,NA,.2,1\n",
            {"negative": "drop", "missing": ["NA"]},
            (3, 1, None),
        ),
        (",bee,fly\nrose,0,1\nsage,2,0\nthyme,1,1\n", {"op": "matrix"}, (5, 1, None)),
        ("0 1 0 0 1 0 0\n1 0 0 1 0 0 0\n0 0 1 0 0 1 1\n", {"incidence": True}, (10, 1, None)),
    ],
    ids=lambda value: value.split("\n")[0] if isinstance(value, str) else "",
)
def test_content_decides(study, text, params, shape):
    (study.folder / "data").write_text(text)
    load, found, warnings = start(study, "data")
    assert {name: load.get(name) for name in params} == params
    assert (found, warnings) == (shape, [])


@pytest.mark.parametrize("op", ["graphml", "gml", "gexf", "pajek"])
def test_the_attribute_that_holds_the_layers_is_found(study, op):
    graph = nx.path_graph("abcdefghij")
    nx.set_edge_attributes(graph, {edge: "xy"[k % 2] for k, edge in enumerate(graph.edges)}, "tie")
    getattr(nx, f"write_{op}")(graph, study.folder / "data")
    load, found, _ = start(study, "data")
    assert (load["op"], load["layer"], found) == (op, "tie", (10, 2, "categorical"))


def test_matrices_with_a_file_of_labels_and_with_variables(study):
    for name in ("2021-02-01", "2021-01-01"):
        np.save(study.folder / name, 1 - np.eye(3))
    (study.folder / "regions.txt").write_text("left insula\nright insula\nbrain stem\n")
    _, found, _ = start(study, "2021-02-01.npy", "2021-01-01.npy", "regions.txt")
    assert found == (3, 2, "ordered")
    assert study.rows("summary.layers.csv")[0]["layer"] == "2021-01-01"
    assert study.rows("rank.nodes.csv")[2]["node"] == "brain stem"
    savemat(
        study.folder / "a.mat", {"sc": np.ones((4, 4)), "fc": np.eye(4), "xyz": np.ones((4, 3))}
    )
    assert start(study, "a.mat")[0]["variable"] == ["sc", "fc"]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (",a,b,a\na,0,1,2\nb,1,0,4\na,2,4,0\n", "a second column has the label 'a'"),
        ("0.1,-0.2,0.3,0.4,0.5,0.6\n" * 9, "no two columns"),
        ('{"nodes": [{"id": "a"}, {"id": "b"}], "links": []}', "does not read (JSON"),
    ],
)
def test_what_is_no_network_is_refused(study, text, message):
    (study.folder / "data").write_text(text)
    assert message in study.muxflow("init", "data", code=1).stderr
