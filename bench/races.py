"""Times the metrics that peers compute on the explicit supra-adjacency matrix."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import chain

from bench.harness import Finding, Setup, Timing, check_agreement, race
from bench.networks import Network, generated, protocol, real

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


GRAPHS = ("NetworKit", "igraph", "graph-tool")
SPECTRAL = (
    Job("pagerank", "versatility.pagerank", "nodes", "pagerank", (*GRAPHS, "GraphBLAS"), 4),
    Job(
        "eigenvector",
        "versatility.eigenvector",
        "nodes",
        "eigenvector",
        (*GRAPHS[1:], "GraphBLAS"),
        4,
    ),
    Job("hits", "versatility.hits", "nodes", "authority", against_scipy=4),
    Job("katz", "versatility.katz", "nodes", "katz", against_scipy=4),
)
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
    return {library: setup.peer(library, *names) for library, names in wanted.items()}


def run_jobs(setup: Setup, network: Network, jobs: Sequence[Job]) -> Iterator[Finding]:
    network = network.share(setup)
    peers = run_peers(setup, jobs)
    judged = network.edges == TARGET_EDGES
    for job in jobs:
        table = f"job.{job.table}"
        ours, run = setup.time_step(network.metric(job.op), "job", [table])
        title = f"{job.name}: {network.name}"
        all_peers = [found[job.name] for found in peers.values() if job.name in found]
        check_agreement(title, run.numbers(table, job.column), all_peers, job.within)
        if job.against_scipy:
            yield race(title, ours, [peers["SciPy"][job.name]], job.against_scipy * judged)
        if job.native:
            native = [peers[library][job.name] for library in job.native]
            yield race(title, ours, native, job.against_native * judged)
        if job.name == "pagerank" and judged:
            each = ours.peak_bytes / network.edges
            yield Finding(
                f"memory of {title}", f"{each:.1f} bytes an edge", target="20", met=each <= 20
            )


def spectral(setup: Setup) -> Iterator[Finding]:
    for network in chain(protocol(setup, ["directed ER", "BA"]), real(setup, keep_direction=True)):
        yield from run_jobs(setup, network, SPECTRAL)


def structure(setup: Setup) -> Iterator[Finding]:
    for network in chain(protocol(setup, ["ER", "BA"]), real(setup, keep_direction=False)):
        yield from run_jobs(setup, network, STRUCTURE)


def paths(setup: Setup) -> Iterator[Finding]:
    """igraph searches from the first nodes only, and its time is scaled up to all."""
    nodes = setup.size(20_000)
    network = generated("ER", 50 * nodes)
    network.share(setup)
    peer = setup.peer("igraph", "closeness")["closeness"]
    ours, run = setup.time_step(network.metric("topology.paths"), "job", ["job.nodes"])
    if peer.answer is not None:
        sample = len(peer.answer)
        check_agreement("paths", run.numbers("job.nodes", "closeness")[:sample], [peer], 1e-12)
        peer = replace(peer, seconds=peer.seconds * nodes / sample)
    yield race(f"paths: ER, N = {nodes:,}", ours, [peer], setup.target(10))
