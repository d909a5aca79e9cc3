"""Times the product with the supra-adjacency matrix."""

import json
import subprocess
from collections.abc import Iterator

import numpy as np

from bench.harness import BIN, Finding, Setup, Timing, check_agreement, race
from bench.networks import Network, protocol


def time_product(setup: Setup, network: Network) -> dict[str, float]:
    """Returns what product.cpp reports. It leaves its results in the scratch folder."""
    (setup.scratch / "network.toml").write_text(network.steps)
    command = [BIN / "muxflow-bench-product", setup.scratch / "network.toml", setup.scratch]
    return dict(json.loads(subprocess.check_output(command)))


def run(setup: Setup) -> Iterator[Finding]:
    for network in protocol(setup, ["directed ER", "BA"]):
        network.share(setup)
        jobs = ["product", "transposed"] if network.directed else ["product"]
        peers = [setup.peer(library, *jobs) for library in ("SciPy", "GraphBLAS")]
        report = time_product(setup, network)
        for job in jobs:
            title = f"{'Ax' if job == 'product' else 'Aᵀx'}: {network.name}"
            theirs = [found[job] for found in peers]
            check_agreement(title, np.fromfile(setup.scratch / job), theirs, 1e-9)
            yield race(title, Timing("", report[job]), theirs)
