import os
import shutil
import signal
import time

import pytest
from study import BUILD, EXPORT_ALL, NETWORK, step

RANK = step("rank", "versatility.pagerank")
ATTACK = step("attack", "percolation.attack", extra='order = "rank"')
STUDY = NETWORK + RANK + ATTACK + EXPORT_ALL
SWEEP = (
    '[sweep]\ngrid = { omega = [0.5, 2] }\nrepeat = 12\n[load.raw]\nop = "generate"\nnodes = 3000\n'
    'layers = 3\ndegree = 4\n[transform.net]\nop = "couple"\ninput = "raw"\nomega = "${omega}"\n'
    + RANK
    + ATTACK
    + '[transform.mean]\nop = "summarize"\ninput = "rank"\n'
    + EXPORT_ALL
)


def entries(folder):
    return sorted(path for path in folder.glob("??/*") if not path.name.startswith("."))


def dry_run(study, pipeline, *words):
    lines = study.run(pipeline, "--dry-run", *words).stdout.splitlines()
    return {line.split()[0]: line.partition("): ")[2] for line in lines}


def test_a_second_run_computes_nothing_and_says_the_same(study):
    (study.folder / "edges.csv").write_bytes(b"source,target\na,b\na,b\nb,caf\xe9\n")
    first = study.run(STUDY)
    results, record = study.results(), study.record()
    second = study.run(STUDY)
    assert study.computed() == ["all"]
    assert study.results() == results
    assert "Windows-1252" in first.stderr
    assert second.stderr == first.stderr
    assert "3 nodes, 1 layer, 2 edges" in second.stdout
    assert study.record()["inputs"] == record["inputs"]
    for key in ("warnings", "notes"):
        assert [s[key] for s in study.record()["steps"]] == [s[key] for s in record["steps"]]


def test_cosmetic_changes_keep_the_cache(study):
    study.run(STUDY, "--cache", "shared")
    os.utime(study.folder / "edges.csv", (0, 0))
    reworded = "# A comment\nseed = 9\n" + EXPORT_ALL + ATTACK + RANK + "damping = 0.85\n" + NETWORK
    study.run(reworded.replace("net", "web"), "--cache", "shared", "--threads", "1")
    assert study.computed() == ["all"]
    assert not (study.out / ".cache").exists()


def test_what_matters_runs_again_and_a_dry_run_says_why(study):
    assert dry_run(study, STUDY)["net"] == "would run: it is not in the cache"
    assert not study.out.exists()
    study.run(STUDY)
    assert set(dry_run(study, STUDY).values()) == {"cached", "would run: exports always do"}

    changed = NETWORK + RANK + "damping = 0.5\n" + ATTACK + step("k", "versatility.kcore")
    reasons = dry_run(study, changed)
    assert reasons["rank"] == "would run: damping is 0.5, and was 0.85"
    assert reasons["attack"] == "would run: its input 'rank' has changed"
    assert reasons["k"] == "would run: it is a new step"

    edges = study.folder / "edges.csv"
    times = edges.stat()
    edges.write_text(edges.read_text().replace("b,c", "c,b"))
    os.utime(edges, ns=(times.st_atime_ns, times.st_mtime_ns))
    assert dry_run(study, STUDY)["net"] == "would run: the file edges.csv has changed"
    study.run(STUDY)
    assert study.computed() == ["net", "rank", "attack", "all"]


def test_the_seed_counts_where_it_is_used(study):
    steps = (
        NETWORK
        + step("exact", "topology.paths")
        + step("some", "topology.paths", extra="sources = 2")
    )
    study.run(steps)
    assert dry_run(study, "seed = 1\n" + steps)["some"] == "would run: the seed is 1, and was 0"
    study.run("seed = 1\n" + steps)
    assert set(study.computed()) - {"net"} == {"some"}


@pytest.mark.parametrize(
    ("keys", "path", "text"),
    [
        ('op = "comune"\npath = "x_multiplex.edges"', "x_nodes.txt", "id label\n1 p\n2 q\n"),
        ('op = "muxviz"\npath = "config.txt"', "one.edges", "p q 1\n"),
        ('op = "layers"\npaths = "*.edges.txt"', "two.edges.txt", "p q\n"),
    ],
)
def test_files_that_a_loader_finds_itself_are_in_the_key(study, keys, path, text):
    files = {"x_multiplex.edges": "1 1 2 1\n", "config.txt": "one.edges;a;\n"}
    for name, content in (files | {"one.edges": "1 2 1\n", "one.edges.txt": "1 2\n"}).items():
        (study.folder / name).write_text(content)
    pipeline = f"[load.net]\n{keys}\ndirected = true\n" + RANK + EXPORT_ALL
    study.run(pipeline)
    study.run(pipeline)
    assert study.computed() == ["all"]
    (study.folder / path).write_text(text)
    study.run(pipeline)
    assert "q" in [row["node"] for row in study.rows("rank.nodes.csv")]


def test_data_from_a_pipe_is_never_taken_from_the_cache(study):
    pipeline = study.write(STUDY.replace("edges.csv", "/dev/stdin"))
    for node in ("x", "y"):
        reading, writing = os.pipe()
        os.write(writing, f"source,target\na,{node}\n".encode())
        os.close(writing)
        study.muxflow("run", pipeline, stdin=reading)
        os.close(reading)
        assert study.rows("rank.nodes.csv")[1]["node"] == node


def test_another_build_of_a_plugin_runs_again(study):
    plugins = shutil.copytree(BUILD / "fixtures" / "probe", study.folder / "plugins")
    pipeline = NETWORK + RANK + step("mine", "probe.out_degree")
    study.run(pipeline, "--plugin-path", plugins)
    with next(plugins.glob("*.so")).open("ab") as library:
        library.write(b"\0")
    reasons = dry_run(study, pipeline, "--plugin-path", plugins)
    assert (reasons["rank"], reasons["mine"]) == (
        "cached",
        "would run: the plugin 'probe' has changed",
    )


def test_what_is_quicker_to_compute_is_not_stored(study):
    pipeline = '[sweep]\ngrid = { omega = [1, 2, 3] }\n[load.raw]\nop = "generate"\nnodes = 20000\n'
    pipeline += 'layers = 3\ndegree = 10\n[transform.net]\nop = "couple"\ninput = "raw"\n'
    study.run(pipeline + 'omega = "${omega}"\n' + step("size", "global.summary") + EXPORT_ALL)
    sizes = sorted(path.stat().st_size for path in entries(study.out / ".cache"))
    assert len(sizes) == 7
    assert sum(sizes[:-1]) < 10_000  # a slow machine may store the generated network


@pytest.mark.parametrize(
    "damage",
    [lambda data: b"", lambda data: data[:-1], lambda data: data[:-9] + b"?" + data[-8:]],
)
def test_damaged_entries_are_computed_again_and_mended(study, damage):
    study.run(STUDY)
    results = study.results()
    for path in entries(study.out / ".cache"):
        path.write_bytes(damage(path.read_bytes()))
    assert dry_run(study, STUDY)["rank"] == "would run: its entry in the cache is damaged"
    assert "was damaged" in study.run(STUDY).stdout
    assert study.results() == results
    study.run(STUDY)
    assert study.computed() == ["all"]


def test_a_cache_that_cannot_be_written_costs_only_time(study):
    done = study.run(STUDY, "--cache", "edges.csv/cache")
    assert done.stderr.count("cannot write to the cache") == 1
    assert len(study.rows("rank.nodes.csv")) == 3


def test_runs_may_share_a_cache_at_the_same_time(study):
    study.run(SWEEP, "--no-cache")
    assert not (study.out / ".cache").exists()
    expected = study.results()
    runs = [study.start("run", "study.toml", "--cache", "shared", "--out", out) for out in "abc"]
    for out, process in zip("abc", runs, strict=True):
        _, errors = process.communicate(timeout=120)
        assert process.returncode == 0, errors
        assert study.results(study.folder / out) == expected


def test_a_killed_sweep_goes_on_and_gives_the_same_bytes(study):
    study.run(SWEEP, "--no-cache", "--out", "whole", "--threads", "8")
    for stored in (1, 20, 45, 70, 85):
        with study.start("run", "study.toml") as process:
            while process.poll() is None and len(entries(study.out / ".cache")) < stored:
                time.sleep(0.001)
            process.send_signal(signal.SIGKILL)
            process.communicate()
    study.run(SWEEP, "--threads", "1")
    assert study.computed().count("rank") <= 1
    assert study.results() == study.results(study.folder / "whole")
