"""Times the shortest paths between all nodes, on a random graph and on two of long diameter."""

from collections.abc import Iterator
from dataclasses import replace

from bench.harness import Finding, Setup, Timing, check_agreement, race
from bench.networks import Network, generated
from bench.peers.searches import SEARCHES
from bench.shapes import shape


def race_paths(setup: Setup, network: Network, weighted: bool, target: float) -> Finding:
    """A peer's time is that of its searches alone, scaled up from a sample to all nodes."""
    prefix, keys = ("weighted_", "weighted = true") if weighted else ("", "")
    title = f"{'weighted ' if weighted else ''}paths: {network.name}"
    ours, run = setup.time_step(network.metric("topology.paths", keys), "job", ["job.nodes"])
    closeness = run.numbers("job.nodes", "closeness")
    peers: list[Timing] = []
    for library in ("igraph", "NetworKit"):
        searches, answers = setup.peer(library, f"{prefix}searches", f"{prefix}closeness").values()
        check_agreement(title, closeness[:SEARCHES], [answers], 1e-12)
        peers.append(replace(searches, seconds=searches.seconds * len(closeness) / SEARCHES))
    return race(title, ours, peers, setup.target(target))


def run(setup: Setup) -> Iterator[Finding]:
    nodes = setup.size(20_000)
    random = replace(generated("ER", 50 * nodes), name=f"ER, N = {nodes:,}")
    yield race_paths(setup, random.share(setup), weighted=False, target=10)
    for name in ("roads", "cells"):
        network = shape(setup, name).share(setup)
        for weighted in (False, True):
            yield race_paths(setup, network, weighted, target=2)
