import json
import shutil

from study import EXPORT_ALL, NETWORK, ROOT, step

STUDY = (
    '[params]\nd = 0.5\n[sweep]\nrows = "rows.csv"\n'
    + NETWORK
    + step("rank", "versatility.pagerank", extra='damping = "${d}"\nseeds = ["${who}"]')
    + '[export.j]\nop = "json"\npath = "all.json"\n'
    + EXPORT_ALL
)


def finished(study):
    (study.folder / "rows.csv").write_text("who\na\nb\n")
    study.run(STUDY, "--set", "d=0.75")


def test_the_output_folder_and_the_data_are_a_full_record(study):
    finished(study)
    assert (study.out / "pipeline.toml").read_text() == STUDY
    (study.folder / "study.toml").unlink()
    shutil.rmtree(study.out / ".cache")
    before = {path: path.read_bytes() for path in study.out.iterdir()}
    report = study.muxflow("verify", study.out).stdout
    assert "Inputs: the same (2 files" in report
    assert "Outputs: the same bytes (4 files)" in report
    assert {path: path.read_bytes() for path in study.out.iterdir()} == before


def test_a_changed_input_is_named_with_its_effect(study):
    finished(study)
    before = [float(row["pagerank"]) for row in study.rows("rank.nodes.csv")]
    (study.folder / "edges.csv").write_text("source,target\na,b\na,c\nc,b\n")
    report = study.muxflow("verify", study.out, code=1).stdout
    study.run(STUDY, "--set", "d=0.75")
    after = [float(row["pagerank"]) for row in study.rows("rank.nodes.csv")]
    largest = max(abs(a - b) for a, b in zip(before, after, strict=True))
    lines = {line.split()[0]: line for line in report.splitlines() if line}
    assert "has changed" in lines[str(study.folder / "edges.csv")]
    assert f"by up to {largest:.3g} " in lines["rank.nodes.csv"]
    assert "column pagerank" in lines["rank.nodes.csv"]
    assert "comes out differently: other numbers" in lines["all.json"]


def test_a_changed_input_is_named_even_if_the_pipeline_cannot_run_with_it(study):
    finished(study)
    (study.folder / "rows.csv").write_text("whom\na\n")
    report = study.muxflow("verify", study.out, code=1).stdout
    assert "rows.csv has changed" in report
    assert "unknown parameter 'who'" in report


def test_results_that_were_edited_or_lost_are_named(study):
    finished(study)
    nodes = study.out / "rank.nodes.csv"
    nodes.write_text(nodes.read_text().replace("a,a,1\n", "a,a,1.25\n"))
    (study.out / "rank.summary.csv").unlink()
    report = study.muxflow("verify", study.out, code=1).stdout
    assert "rank.nodes.csv was changed after the run: other numbers in 1 of" in report
    assert "by up to 0.25 and relatively 0.2 (line 2, column pagerank" in report
    assert "rank.summary.csv is missing" in report


def test_another_version_is_named_and_is_no_failure(study):
    finished(study)
    record = study.record()
    record["versions"]["plugins"]["versatility"] = "0.0.1"
    (study.out / "run.json").write_text(json.dumps(record))
    assert "and was 0.0.1" in study.muxflow("verify", study.out).stdout


def test_a_study_is_found_after_it_has_moved(study, tmp_path_factory):
    finished(study)
    elsewhere = tmp_path_factory.mktemp("elsewhere")
    shutil.copytree(study.out, elsewhere / "results")
    study.muxflow("verify", elsewhere / "results")
    shutil.copytree(study.folder, elsewhere / "project")
    (study.folder / "edges.csv").unlink()
    study.muxflow("verify", elsewhere / "project" / "results" / "study")
    assert "edges.csv is missing" in study.muxflow("verify", study.out, code=1).stdout
    study.muxflow("verify", study.out, "--inputs", elsewhere / "project")


def test_a_folder_that_is_no_record_is_refused(study):
    assert "name the output folder" in study.muxflow("verify", ".", code=2).stderr
    for text, message in (("{", "is damaged"), ('{"format": 99}', "upgrade muxflow")):
        (study.folder / "run.json").write_text(text)
        assert message in study.muxflow("verify", ".", code=2).stderr


def test_the_copy_never_replaces_a_pipeline_of_the_user(study):
    (study.folder / "pipeline.toml").write_text("# mine\n" + NETWORK)
    study.muxflow("run", "pipeline.toml", "--out", ".")
    assert "would replace" in study.run(NETWORK, "--out", ".", code=2).stderr
    assert (study.folder / "pipeline.toml").read_text().startswith("# mine")


def test_a_result_folder_of_format_1_is_reproduced(study):
    report = study.muxflow("verify", ROOT / "tests" / "formats" / "results-1").stdout
    assert "Outputs: the same bytes" in report


def test_seeded_networks_and_archives_of_the_first_release_are_reproduced(study):
    stored = ROOT / "tests" / "formats" / "results-1-archive"
    assert "supra.npz is packed differently" in study.muxflow("verify", stored).stdout
    changed = shutil.copytree(stored, study.folder / "changed")
    pipeline = changed / "pipeline.toml"
    pipeline.write_text(pipeline.read_text().replace("omega = 0.5", "omega = 0.25"))
    assert "supra.npz comes out differently" in study.muxflow("verify", changed, code=1).stdout


def test_an_archive_has_the_same_bytes_in_every_time_zone(study):
    pipeline = NETWORK + '[export.m]\nop = "npz"\ninput = "net"\npath = "m.npz"\n'
    study.run(pipeline, env=study.env | {"TZ": "AAA-14"})
    study.muxflow("verify", study.out, env=study.env | {"TZ": "BBB11CCC,0/0,200/0"})
