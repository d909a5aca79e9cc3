"""Times the estimate of a large layer's entropy, in units of products with that layer."""

from collections.abc import Iterator

from bench.harness import Finding, Setup, duration
from bench.networks import generated
from bench.product import time_product


def run(setup: Setup) -> Iterator[Finding]:
    nodes = setup.size(1e6)
    network = generated("ER", 10 * nodes, layers=1)
    ours, result = setup.time_step(network.metric("information.entropy"), "job")
    product = time_product(setup, network)["product"]
    error = result.numbers("job.layers", "standard_error") / result.numbers("job.layers", "entropy")
    yield Finding(
        f"entropy to {error[0]:.0e}: ER, N = {nodes:,}",
        str(ours),
        f"one product, {duration(product)}",
        f"{ours.seconds / product:.0f} products",
        "" if setup.quick else "at most 400",
        setup.quick or ours.seconds <= 400 * product,
    )
