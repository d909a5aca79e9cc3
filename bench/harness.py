"""Runs muxflow and its peers for all benchmarks, and formats the rows of the report."""

import csv
import json
import os
import signal
import statistics
import subprocess
import sys
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import ClassVar, TypeVar

import numpy as np
from numpy.typing import NDArray

ROOT = Path(__file__).resolve().parent.parent
BIN = ROOT / "build" / "bin"
THREADS = len(os.sched_getaffinity(0))

Floats = NDArray[np.float64]
T = TypeVar("T")


@dataclass(frozen=True)
class Finding:
    HEADER: ClassVar[str] = (
        "| job | muxflow | peer | outcome | target |\n| --- | --- | --- | --- | --- |"
    )

    job: str
    ours: str
    peer: str = ""
    outcome: str = ""
    target: str = ""
    met: bool = True

    def __str__(self) -> str:
        target = self.target if self.met else f"MISSED: {self.target}"
        return f"| {self.job} | {self.ours} | {self.peer} | {self.outcome} | {target} |"


@dataclass(frozen=True)
class Timing:
    name: str
    seconds: float
    peak_bytes: int = 0
    answer: Floats | None = None  # Only a peer that was not stopped has one.

    def __str__(self) -> str:
        if self.name and self.answer is None:
            return f"{self.name} over {duration(self.seconds)}"
        memory = f", {megabytes(self.peak_bytes)}" if self.peak_bytes else ""
        return f"{self.name} {duration(self.seconds)}{memory}".strip()


def race(job: str, ours: Timing, peers: Sequence[Timing], at_least: float = 0) -> Finding:
    """Compares muxflow with the fastest of the peers."""
    best, *rest = sorted(peers, key=lambda peer: peer.seconds)
    ratio = best.seconds / ours.seconds
    others = ", ".join(str(replace(peer, peak_bytes=0)) for peer in rest)
    return Finding(
        job,
        str(ours),
        f"{best} ({others})" if rest else str(best),
        f"{ratio:.1f}×",
        f"{at_least}×" if at_least else "",
        ratio >= at_least,
    )


@dataclass(frozen=True)
class Run:
    """Reads the results of a finished `muxflow run`."""

    folder: Path
    peak_bytes: int
    wall_seconds: float

    def seconds(self, step: str) -> float:
        steps = json.loads((self.folder / "run.json").read_text())["steps"]
        return float(next(entry["seconds"] for entry in steps if entry["name"] == step))

    def texts(self, table: str, column: str) -> list[str]:
        with (self.folder / f"{table}.csv").open(newline="") as file:
            return [row[column] for row in csv.DictReader(file)]

    def numbers(self, table: str, column: str) -> Floats:
        return np.array(self.texts(table, column), dtype=np.float64)


@dataclass(frozen=True)
class Setup:
    scratch: Path
    data: Path | None
    quick: bool
    edges: list[float]
    layers: list[int]
    patience: int
    plot: Path | None

    @property
    def repeats(self) -> int:
        return 1 if self.quick else 3

    def size(self, full: float) -> int:
        return int(full / 10 if self.quick else full)

    def target(self, ratio: float) -> float:
        """Targets hold at full size only."""
        return 0 if self.quick else ratio

    def run(self, pipeline: str, *options: str) -> Run:
        path = self.scratch / "pipeline.toml"
        path.write_text(pipeline)
        out = self.scratch / "out"
        # A child's own count of its peak starts at this large process's size; GNU time's does not.
        peak = self.scratch / "peak"
        command: list[str | Path] = ["time", "-f", "%M", "-o", peak, BIN / "muxflow", "run", path]
        command += ["--out", out, *options]
        seconds, done = timed(lambda: subprocess.run(command, capture_output=True, text=True))
        if done.returncode != 0:
            raise RuntimeError(done.stderr)
        return Run(out, int(peak.read_text()) * 1024, seconds)

    def muxflow(self, pipeline: str, tables: Sequence[str] = ()) -> Run:
        """Runs a pipeline without the cache, and exports these tables or all."""
        chosen = f"input = {json.dumps(tables)}\n" if tables else ""
        return self.run(f'{pipeline}\n[export.all]\nop = "tables"\n{chosen}', "--no-cache")

    def time_step(self, pipeline: str, step: str, tables: Sequence[str] = ()) -> tuple[Timing, Run]:
        """Returns the step's median time, the whole run's peak memory, and the last run."""
        seconds, peak = [], 0
        for _ in range(self.repeats):
            run = self.muxflow(pipeline, tables)
            seconds.append(run.seconds(step))
            peak = max(peak, run.peak_bytes)
        return Timing("", statistics.median(seconds), peak), run

    def peer(self, library: str, *jobs: str) -> dict[str, Timing]:
        """Runs jobs of bench/peers on the files in `scratch`, in a process of their own."""
        # Only Debian's own Python can import Debian's graph-tool.
        python = "/usr/bin/python3" if library == "graph-tool" else sys.executable
        threads = dict.fromkeys(("OMP_NUM_THREADS", "POLARS_MAX_THREADS"), str(THREADS))
        found: dict[str, Timing] = {}
        while len(found) < len(jobs):
            words = [library, self.scratch, self.repeats, self.patience, *jobs[len(found) :]]
            command = [python, "-B", "-Wignore", "-m", "bench.peers", *map(str, words)]
            done = subprocess.run(
                command, cwd=ROOT, env=os.environ | threads, stdout=subprocess.PIPE
            )
            for line in done.stdout.splitlines():
                job, seconds, peak = json.loads(line)
                found[job] = Timing(library, seconds, peak, np.load(self.scratch / f"{job}.npy"))
            if done.returncode == -signal.SIGALRM:
                found[jobs[len(found)]] = Timing(library, self.patience)
            else:
                done.check_returncode()
        return found


def check_agreement(job: str, ours: Floats, peers: Sequence[Timing], within: float = 1e-6) -> None:
    for peer in peers:
        if peer.answer is not None:
            message = f"{job}: {peer.name} disagrees"
            np.testing.assert_allclose(ours, peer.answer, rtol=0, atol=within, err_msg=message)


def timed(work: Callable[[], T], repeats: int = 1) -> tuple[float, T]:
    """Returns the median seconds, and the last result."""
    seconds = []
    for _ in range(repeats):
        start = time.perf_counter()
        result = work()
        seconds.append(time.perf_counter() - start)
    return statistics.median(seconds), result


def duration(seconds: float) -> str:
    if seconds >= 999.5:
        return f"{seconds:,.0f} s"
    return f"{seconds * 1000:.3g} ms" if seconds < 0.9995 else f"{seconds:.3g} s"


def megabytes(count: float) -> str:
    return f"{count / 1e6:,.0f} MB"


def describe_machine() -> str:
    lines = Path("/proc/cpuinfo").read_text().splitlines()
    model = next(line.partition(":")[2].strip() for line in lines if line.startswith("model name"))
    return f"{model}, {THREADS} cores"
