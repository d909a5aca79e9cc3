from pathlib import Path

import pandas as pd
import pytest
from study import EXPORT_ALL, NETWORK, ROOT, Study, code_blocks, step

import muxflow

SWEEP = (
    "[params]\ngroups = { all = [1] }\n[sweep]\ngrid = { damping = [0.5, 0.9] }\nrepeat = 2\n"
    + NETWORK
    + '[transform.one]\nop = "aggregate"\ninput = "net"\ngroups = "${groups}"\n'
    + '[transform.null]\nop = "rewire"\ninput = "one"\nshuffle_labels = true\n'
    + step("rank", "versatility.pagerank", "null", 'damping = "${damping}"')
    + '[transform.mean]\nop = "summarize"\ninput = "rank"\nby = ["node"]\n'
    + EXPORT_ALL
)


@pytest.fixture
def study(tmp_path):
    return Study(tmp_path)


def assert_as_exported(tables, folder):
    assert {f"{name}.csv" for name in tables} == {path.name for path in folder.glob("*.csv")}
    for name, table in tables.items():
        exported = pd.read_csv(folder / f"{name}.csv")
        pd.testing.assert_frame_equal(table, exported, check_dtype=False, check_exact=True)


def test_run_returns_what_the_command_exports_and_shares_its_cache(study):
    study.run(SWEEP)
    written = study.results()
    tables = muxflow.run("study.toml")
    assert_as_exported(tables, study.out)
    assert tables["rank"] is tables.get("rank") is tables["rank.nodes"]
    muxflow.export.tables([tables], "again")
    assert_as_exported(tables, Path("again"))
    assert study.results() == written
    assert study.record()["steps"][0]["cached"]


def test_params_of_every_kind_are_set_and_the_folder_verifies(study):
    params = {"damping": [0.25], "repeat": 3, "groups": {'x "y"\n': ["1"]}}
    tables = muxflow.run(study.write(SWEEP), params, out="there", cache=False, threads=1)
    assert tables["rank"]["damping"].tolist() == [0.25] * 9
    assert set(tables["rank.replicas"]["layer"]) == {'x "y"\n'}
    assert not Path("there/.cache").exists()
    study.muxflow("verify", "there")


def test_tables_come_back_without_an_export_and_from_the_cache():
    tour = ROOT / "pipelines" / "tour.toml"
    first, second = muxflow.run(tour), muxflow.run(tour)
    assert len(first) > 7
    for name, table in first.items():
        pd.testing.assert_frame_equal(second[name], table)


def test_the_examples_in_the_manual_run(capsys):
    Path("pipelines").symlink_to(ROOT / "pipelines")
    for _, text in code_blocks("python"):
        exec(text, {})
    assert "modularity" in capsys.readouterr().out


def test_only_the_chosen_tables_come_back(study):
    assert list(muxflow.run(study.write(SWEEP), tables=["rank.summary"])) == ["rank.summary"]
    with pytest.raises(muxflow.UsageError, match="did you mean 'rank'"):
        muxflow.run("study.toml", tables=["rnak"])


def test_errors_are_those_of_the_command(study):
    printed = study.run(NETWORK + step("rank", "versatility.pagernk"), code=2).stderr
    with pytest.raises(muxflow.UsageError) as refused:
        muxflow.run("study.toml")
    assert str(refused.value) == printed.rstrip()

    steps = step("top", "versatility.eigenvector") + step("degree", "versatility.degree")
    study.write(NETWORK + steps + EXPORT_ALL)
    with pytest.warns(muxflow.StepWarning), pytest.raises(muxflow.Error) as failed:
        muxflow.run("study.toml")
    assert len(study.rows("degree.nodes.csv")) == 3
    assert f"error: {failed.value}" in study.muxflow("run", "study.toml", code=1).stderr
