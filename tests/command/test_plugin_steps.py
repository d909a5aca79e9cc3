"""A plugin's loaders, transforms and exports behave as the built-in ones do."""

import gzip

import pytest
from study import BUILD, EXPORT_ALL, NETWORK, REPORT, ROOT, code_blocks, step

FIXTURES = BUILD / "fixtures"
EXAMPLES = ["--plugin-path", BUILD / "sdk" / "examples"]
ROWS = "work ann bob 2 cy 1\nwork dee\nlunch bob cy 0.5\n"
LOAD = '[load.net]\nop = "tutorial.neighbours"\npath = "a.neighbours"\n'
STUDY = (
    LOAD
    + """
[load.known]
op = "edgelist"
path = "edges.csv"
directed = false

[transform.new]
op = "tutorial.subtract"
input = "net"
other = "known"

[transform.coupled]
op = "couple"
input = "new"
omega = 10

[export.names]
op = "tutorial.node_list"
input = "coupled"
path = "names.txt"
"""
    + step("m", "tutorial.strength", "coupled")
    + EXPORT_ALL
    + REPORT
)


def test_a_study_of_all_four_kinds_runs_is_cached_and_verifies(study):
    (study.folder / "a.neighbours").write_bytes(gzip.compress(ROWS.encode("utf-16")))
    (study.folder / "edges.csv").write_text("source,target,layer\ncy,ann,work\n")
    assert "warning" not in study.run(STUDY, *EXAMPLES).stderr
    strengths = {row["node"]: float(row["strength"]) for row in study.rows("m.nodes.csv")}
    assert strengths == {"ann": 22, "bob": 22.5, "cy": 20.5, "dee": 20}
    assert (study.out / "names.txt").read_text() == "ann\nbob\ncy\ndee\n"
    assert "a.neighbours" in [file["path"] for file in study.record()["inputs"]]
    assert "names.txt" in [file["path"] for file in study.record()["outputs"]]
    study.muxflow("verify", study.out, *EXAMPLES)

    study.run(STUDY, *EXAMPLES)
    assert "m" not in study.computed()
    (study.folder / "edges.csv").write_text("source,target,layer\nbob,ann,work\n")
    study.run(STUDY, *EXAMPLES)
    assert study.rows("m.nodes.csv")[0]["strength"] == "21"
    (study.folder / "a.neighbours").write_text(ROWS + "lunch ann dee 4\n")
    study.run(STUDY, *EXAMPLES)
    assert study.rows("m.nodes.csv")[0]["strength"] == "25"


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ("work ann bob", "each neighbour needs a weight"),
        ("work ann bob 1,5", "field 4 is '1,5', but must be a number"),
        ("work ann bob -1", "the edge from 'ann' to 'bob' weighs -1"),
        ("work", "field 2 is missing"),
    ],
)
def test_an_error_of_a_loader_names_the_line(study, row, message):
    (study.folder / "a.neighbours").write_text(f"{ROWS}\n# a comment\n{row}\nwork cy\n")
    assert f"a.neighbours:6: {message}" in study.run(LOAD, *EXAMPLES, code=1).stderr


def test_init_chooses_the_loader_of_a_plugin(study):
    (study.folder / "a.neighbours").write_text(ROWS)
    pipeline = study.muxflow("init", "a.neighbours", *EXAMPLES).stdout
    assert 'op = "tutorial.neighbours"' in pipeline
    study.run(pipeline, *EXAMPLES)
    assert study.rows("summary.summary.csv")[0]["edges"] == "3"


def test_an_op_stands_under_its_own_heading(study):
    pipeline = NETWORK + step("m", "tutorial.node_list", extra='path = "x"')
    assert "[export.m]" in study.run(pipeline, *EXAMPLES, code=2).stderr


def test_the_check_finds_the_faults_of_the_other_kinds(study):
    library = FIXTURES / "faulty_steps" / "fixture_faulty_steps.so"
    report = study.muxflow("plugin", "check", library, code=1).stdout
    for line in (
        "FAULT faulty.trusts, on an empty file: it crashed",
        "FAULT faulty.refuses gave no result",
        "FAULT faulty.drifts, on a network with one layer: the network changes from run to run",
        "FAULT faulty.threads, on a network with one layer: a file that it writes changes with the",
        "FAULT faulty.idles, on a network with one layer: the plugin did not write",
    ):
        assert line in report


@pytest.mark.parametrize("form", ["released_binary", "released_source"])
def test_a_plugin_of_the_first_release_gives_its_known_result(study, form):
    rows = "a,x,b,x,1\nb,y,a,y,2\na,x,b,y,4\n"
    (study.folder / "edges.csv").write_text(rows)
    pipeline = NETWORK + '[transform.c]\nop = "couple"\ninput = "net"\nomega = 8\n'
    pipeline += step("m", "released.sums", "c") + EXPORT_ALL
    study.run(pipeline, "--plugin-path", FIXTURES / form)
    values = list(study.rows("m.summary.csv")[0].values())
    assert values == ["3", "4", "7", "78", "16", "103", "node a"]


def test_the_code_in_the_manual_is_that_of_the_tutorial():
    source = (ROOT / "sdk" / "examples" / "tutorial.cpp").read_text()
    blocks = code_blocks("cpp")
    assert blocks
    for page, text in blocks:
        assert text in source, page
