import re
import signal

from conftest import slurm, wait_until

SWEEP = """
[params]
title = "none"
[sweep]
grid = { omega = [0.5, 2] }
repeat = 3
[load.lab]
op = "edgelist"
path = "edges.csv"
directed = true
[metric.observed]
op = "global.summary"
input = "lab"
[load.random]
op = "generate"
nodes = 500
layers = 3
degree = 4
[transform.coupled]
op = "couple"
input = "random"
omega = "${omega}"
[metric.rank]
op = "versatility.pagerank"
input = "coupled"
[transform.mean]
op = "summarize"
input = "rank"
[export.all]
op = "tables"
path = "${title}"
"""
TITLE = ["--set", "title=a'b\"; touch $HOME/x #"]
ON_SLURM = [*TITLE, "--executor", "slurm", "--partition", "work", "--tasks", "3"]


def local_results(study):
    study.run(SWEEP, *TITLE, "--no-cache", "--out", "local")
    return study.results(study.folder / "local")


def submit_held(study):
    """Starts the sweep while the partition starts no job."""
    slurm("scontrol", "update", "PartitionName=work", "State=DOWN")
    process = study.start("run", study.write(SWEEP), *ON_SLURM)
    return process, re.search(r"submitted job (\d+)", process.stderr.readline())[1]


def release():
    slurm("scontrol", "update", "PartitionName=work", "State=UP")


def test_a_job_array_gives_the_bytes_of_a_local_run(study):
    study.env["SQUEUE_PARTITION"] = "another"
    done = study.run(SWEEP, *ON_SLURM, "--time", "7:00", "--memory", "500M", "--cpus", "2")
    job = re.search(r"submitted job (\d+): 6 runs in 3 array tasks", done.stderr)[1]
    asked = slurm("squeue", "--noheader", "--states=all", f"--jobs={job}_0", "--format=%l %m %C")
    assert asked.split() == ["7:00", "500M", "2"]
    assert study.computed() == ["mean", "all"]
    assert study.results() == local_results(study)
    assert "nothing was submitted" in study.run(SWEEP, *ON_SLURM).stderr


def test_a_cancelled_task_is_named_and_only_its_runs_are_submitted_again(study):
    process, job = submit_held(study)
    slurm("scancel", f"{job}_1")
    release()
    _, errors = process.communicate(timeout=120)
    assert process.returncode == 1
    assert set(re.findall(r"Slurm task (\w+)", errors)) == {f"{job}_1"}
    assert "cancelled" in errors.lower()
    statuses = [entry["status"] for entry in study.record()["steps"] if entry["name"] == "rank"]
    assert statuses.count("ok") == 4

    assert "Slurm would get 2 runs" in study.run(SWEEP, *ON_SLURM, "--dry-run").stdout
    assert ": 2 runs in 2 array tasks" in study.run(SWEEP, *ON_SLURM).stderr
    assert study.results() == local_results(study)


def test_data_that_changes_while_the_job_waits_fails_its_task(study):
    process, job = submit_held(study)
    (study.folder / "edges.csv").write_text("source,target\nx,y\n")
    release()
    _, errors = process.communicate(timeout=120)
    assert process.returncode == 1
    assert f"Slurm task {job}_0 ended as FAILED" in errors
    assert "this node sees other data" in errors


def test_ctrl_c_cancels_the_job(study):
    process, job = submit_held(study)
    process.send_signal(signal.SIGINT)
    process.communicate(timeout=120)
    assert process.returncode == 130
    wait_until(lambda: slurm("squeue", "--noheader", f"--jobs={job}") == "")
    release()


def test_slurms_refusal_is_passed_on(study):
    done = study.run(SWEEP, "--executor", "slurm", "--partition", "other", code=1)
    assert "invalid partition" in done.stderr.lower()
