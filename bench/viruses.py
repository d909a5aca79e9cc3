"""Runs the virus study without communities, beside the values that its authors published."""

import csv
import re
from collections.abc import Iterator

import numpy as np

from bench.harness import ROOT, Finding, Setup, duration, megabytes


def without_communities(pipeline: str) -> str:
    pipeline = re.sub(r"\[(transform\.coupled|metric\.communities)\]\n(.+\n)+", "", pipeline)
    return re.sub(r', "(communities\.summary|modularity|communities)"', "", pipeline)


def run(setup: Setup) -> Iterator[Finding]:
    if setup.data is None:
        yield Finding("the virus study", "needs --data")
        return
    folder = setup.data / "viruses"
    pipeline = without_communities((ROOT / "pipelines" / "viruses.toml").read_text())
    first, second = (setup.run(pipeline, "--set", f"data={folder}") for _ in range(2))
    with (folder / "published.csv").open(newline="") as file:
        published = {row["draw"]: row for row in csv.DictReader(file)}
    draws = [published[name] for name in second.texts("by_draw", "draw")]

    yield Finding(
        f"{len(draws)} draws of virus layers",
        f"{duration(first.wall_seconds)}, {megabytes(first.peak_bytes)}",
        target="20 s, 1 GB",
        met=first.wall_seconds < 20 and first.peak_bytes < 1e9,
    )
    yield Finding(
        "the same again", duration(second.wall_seconds), target="2 s", met=second.wall_seconds < 2
    )
    # The authors write 0 or 1 where no two nodes are viable.
    sizes = np.array([int(row["lvc"]) for row in draws])
    equal = int(np.sum(np.where(sizes < 2, 0, sizes) == second.numbers("by_draw", "lvc")))
    yield Finding("published viable components", f"{equal} equal", met=equal == len(draws))
    critical = np.array([float(row["critical_point"]) for row in draws])
    gap = float(np.median(np.abs(1 - second.numbers("by_draw", "critical_fraction") - critical)))
    yield Finding(
        "published critical points", f"median gap {gap:.4f}", target="0.01", met=gap <= 0.01
    )
