import json

import pytest
from study import EXPORT_ALL, NETWORK, ROOT, step

RANK = NETWORK + step("rank", "versatility.pagerank")


def test_check_runs_nothing(study):
    assert "3 steps, no faults" in study.muxflow("check", study.write(RANK + EXPORT_ALL)).stdout
    faulty = study.write(RANK.replace("edges.csv", "edge.csv") + "damping = 2\n")
    stderr = study.muxflow("check", faulty, code=2).stderr
    assert "study.toml:4:8: error: there is no file 'edge.csv'; did you mean 'edges.csv'?" in stderr
    assert "2 faults" in stderr
    assert not study.out.exists()


@pytest.mark.parametrize(
    ("right", "wrong", "message"),
    [
        ('"net"', "net", "text needs quotes"),
        ("true", "True", "lower case"),
        ('"edgelist"', '"csv"', 'use "edgelist"'),
        ('"edges.csv"', '"~/edges.csv"', "does not expand ~"),
    ],
)
def test_a_beginners_slip_gets_its_cure(study, right, wrong, message):
    assert message in study.run(RANK.replace(right, wrong), code=2).stderr


def test_a_stale_file_is_named_each_time_that_its_export_fails(study):
    export = '[export.out]\nop = "csv"\ninput = "rank"\npath = "out.csv"\n'
    study.run(RANK + export)
    for _ in range(2):
        assert "write it: out.csv" in study.run(RANK + 'seeds = ["z"]\n' + export, code=1).stderr


def test_graph_has_an_arrow_for_each_use(study):
    seeded = step("near", "versatility.pagerank", extra='seeds = "rank"')
    dot = study.muxflow("graph", study.write(RANK + seeded + EXPORT_ALL)).stdout
    assert dot.startswith("digraph")
    assert [line.strip() for line in dot.splitlines() if "->" in line] == [
        '"net" -> "rank";',
        '"net" -> "near";',
        '"rank" -> "near" [label="seeds"];',
        '"rank" -> "all";',
        '"near" -> "all";',
    ]


def test_ops_shows_the_declarations(study):
    assert "versatility.kcore" in study.muxflow("ops").stdout
    assert "damping (default 0.85)" in study.muxflow("ops", "versatility.pagerank").stdout
    one = json.loads(study.muxflow("ops", "versatility.pagerank", "--json").stdout)
    damping = one["params"][1]
    assert (damping["name"], damping["default"], damping["below"]) == ("damping", 0.85, 1)
    assert one in json.loads(study.muxflow("ops", "--json").stdout)["ops"]


def test_the_op_reference_is_current(study):
    page = study.muxflow("ops", "--markdown").stdout
    assert (ROOT / "docs" / "ops.md").read_text() == page, "docs/ops.md is stale; run ./dev docs"


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ([], "a command is missing"),
        (["rnu"], "did you mean 'run'?"),
        (["study.toml"], "did you mean 'muxflow run study.toml'?"),
        (["run"], "PIPELINE is missing"),
        (["run", "absent.toml"], "cannot read absent.toml"),
        (["run", "."], "cannot read ."),
        (["run", "/dev/zero"], "larger than 1 MiB"),
        (["run", "a", "b"], "one argument too many"),
        (["run", "a", "--thread", "2"], "did you mean '--threads'?"),
        (["run", "a", "--threads", "0"], "from 1 to"),
        (["run", "a", "--out"], "'--out'"),
        (["ops", "katz"], "did you mean 'versatility.katz'?"),
        (["ops", "closeness"], "see topology.paths"),
        (["ops", "Leiden"], "see mesoscale.communities"),
        (["ops", "load.sif"], "did you mean 'sif'?"),
        (["ops", "percolation"], "percolation.random or percolation.attack"),
        (["run", "edges.csv"], "'muxflow init' writes a pipeline"),
        (["init", "."], "is a folder"),
        (["ops", "--plugin-path", "absent"], "no such folder"),
    ],
)
def test_a_wrong_call_exits_with_2(study, words, message):
    assert message in study.muxflow(*words, code=2).stderr


def test_help_and_version(study):
    assert "muxflow check PIPELINE" in study.muxflow("--help").stdout
    assert "--set KEY=VALUE" in study.muxflow("run", "--help").stdout
    assert study.muxflow("--version").stdout.startswith("muxflow ")
