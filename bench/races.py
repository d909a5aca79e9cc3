"""Times the metrics that peers compute on the explicit supra-adjacency matrix."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import chain

from bench.harness import Finding, Setup, Timing, check_agreement, duration, race
from bench.networks import Network, protocol, real
from bench.shapes import SHAPES, shape

TARGET_EDGES = 1e7


@dataclass(frozen=True)
class Job:
    name: str  # The peers' methods have this name.
    op: str
    table: str
    column: str
    native: tuple[str, ...] = ()
    against_scipy: float = 0
    against_native: float = 1.5
    within: float = 1e-6
    other_scipy_calls: tuple[str, ...] = ()  # The fastest call counts.


GRAPHS = ("NetworKit", "igraph", "graph-tool")
SPECTRAL = (
    Job(
        "pagerank",
        "versatility.pagerank",
        "nodes",
        "pagerank",
        (*GRAPHS, "GraphBLAS"),
        4,
        other_scipy_calls=("pagerank_by_krylov",),
    ),
    Job(
        "eigenvector",
        "versatility.eigenvector",
        "nodes",
        "eigenvector",
        (*GRAPHS[1:], "GraphBLAS"),
        4,
    ),
    Job(
        "hits",
        "versatility.hits",
        "nodes",
        "authority",
        against_scipy=4,
        other_scipy_calls=("hits_by_eigsh",),
    ),
    Job("katz", "versatility.katz", "nodes", "katz", against_scipy=4),
)
# Chains of strongly connected components make these nearly defective, and SciPy's iterations fail.
BEYOND_SCIPY = {("citations", "eigenvector"), ("citations", "katz"), ("few_snapshots", "katz")}
STRUCTURE = (
    Job("kcore", "versatility.kcore", "nodes", "kcore", GRAPHS),
    Job("components", "topology.components", "summary", "lcc_replicas", (*GRAPHS, "SciPy")),
    Job(
        "clustering",
        "global.clustering",
        "summary",
        "transitivity",
        (*GRAPHS, "GraphBLAS"),
        within=1e-12,
    ),
)


def run_peers(setup: Setup, jobs: Sequence[Job]) -> dict[str, dict[str, Timing]]:
    """Returns the timings by library and job. Each library builds its graph once."""
    wanted: dict[str, list[str]] = {}
    for job in jobs:
        for library in job.native + (("SciPy",) if job.against_scipy else ()):
            wanted.setdefault(library, []).append(job.name)
        if job.other_scipy_calls:
            wanted["SciPy"] += job.other_scipy_calls
    return {library: setup.peer(library, *names) for library, names in wanted.items()}


def within_seconds(finding: Finding, ours: Timing, limit: float = 5) -> Finding:
    target = ", ".join(filter(None, [finding.target, f"{limit} s"]))
    return replace(finding, target=target, met=finding.met and ours.seconds < limit)


def run_jobs(setup: Setup, network: Network, jobs: Sequence[Job]) -> Iterator[Finding]:
    network = network.share(setup)
    peers = run_peers(setup, jobs)
    judged = network.edges == TARGET_EDGES
    for job in jobs:
        table = f"job.{job.table}"
        ours, run = setup.time_step(network.metric(job.op), "job", [table])
        title = f"{job.name}: {network.name}"
        calls = (job.name, *job.other_scipy_calls)
        all_peers = [found[call] for found in peers.values() for call in calls if call in found]
        check_agreement(title, run.numbers(table, job.column), all_peers, job.within)
        if job.against_scipy:
            target = job.against_scipy * judged if network.edges else setup.target(2)
            finding = race(title, ours, [peers["SciPy"][call] for call in calls], target)
            yield finding if network.edges else within_seconds(finding, ours)
        if job.native:
            native = [peers[library][job.name] for library in job.native]
            ahead = setup.target(1) if job.name in ("components", "clustering") else 0
            yield race(title, ours, native, job.against_native * judged if network.edges else ahead)
        if job.name == "pagerank" and judged:
            each = ours.peak_bytes / network.edges
            yield Finding(
                f"memory of {title}", f"{each:.1f} bytes an edge", target="20", met=each <= 20
            )


def spectral(setup: Setup) -> Iterator[Finding]:
    for network in chain(protocol(setup, ["directed ER", "BA"]), real(setup, keep_direction=True)):
        yield from run_jobs(setup, network, SPECTRAL)


def on_shapes(setup: Setup) -> Iterator[Finding]:
    for name in SHAPES:
        network = shape(setup, name)
        alone = [job for job in SPECTRAL if (name, job.name) in BEYOND_SCIPY]
        raced = [replace(job, native=()) for job in SPECTRAL if job not in alone]
        yield from run_jobs(setup, network, raced)
        for job in alone:
            ours, _ = setup.time_step(network.metric(job.op), "job", ["job.nodes"])
            yield within_seconds(Finding(f"{job.name}: {name}", duration(ours.seconds)), ours)


def structure(setup: Setup) -> Iterator[Finding]:
    for network in chain(protocol(setup, ["ER", "BA"]), real(setup, keep_direction=False)):
        yield from run_jobs(setup, network, STRUCTURE)
