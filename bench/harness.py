"""What all benchmarks share: running muxflow, timing a peer, and a row of the report."""

import csv
import json
import os
import statistics
import subprocess
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import ClassVar, TypeVar

import numpy as np
from numpy.typing import NDArray

ROOT = Path(__file__).resolve().parent.parent
BIN = ROOT / "build" / "bin"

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
class Run:
    """A finished `muxflow run`."""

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

    def muxflow(self, pipeline: str) -> Run:
        """Runs a pipeline without the cache, and exports all its tables."""
        return self.run(pipeline + '\n[export.all]\nop = "tables"\n', "--no-cache")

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


def timed(work: Callable[[], T], repeats: int = 1) -> tuple[float, T]:
    """The median seconds, and the last result."""
    seconds = []
    for _ in range(repeats):
        start = time.perf_counter()
        result = work()
        seconds.append(time.perf_counter() - start)
    return statistics.median(seconds), result


def duration(seconds: float) -> str:
    return f"{seconds * 1000:.3g} ms" if seconds < 0.9995 else f"{seconds:.3g} s"


def megabytes(count: float) -> str:
    return f"{count / 1e6:,.0f} MB"


def describe_machine() -> str:
    lines = Path("/proc/cpuinfo").read_text().splitlines()
    model = next(line.partition(":")[2].strip() for line in lines if line.startswith("model name"))
    return f"{model}, {len(os.sched_getaffinity(0))} cores"
