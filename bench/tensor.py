"""Compares CP's result with TensorLy's, and one sweep with a sparse one in NumPy."""

from collections.abc import Iterator

import numpy as np
import tensorly
from tensorly.decomposition import parafac

from bench.harness import Finding, Setup, Timing, check_agreement, duration, race, timed
from bench.networks import generated

NODES, LAYERS, RANK = 80, 5, 4

PIPELINE = f"""
[load.tensor]
op = "edgelist"
path = "tensor.csv"
directed = true

[metric.cp]
op = "decomposition.cp"
input = "tensor"
rank = {RANK}
tolerance = 1e-12
max_sweeps = 1000
"""


def planted_tensor(setup: Setup) -> Iterator[Finding]:
    random = np.random.default_rng(1)
    shape = (NODES, LAYERS, NODES, LAYERS)
    planted = [random.random((size, RANK)) ** 3 for size in shape]
    tensor = np.einsum("r,ir,ar,jr,br->iajb", np.arange(RANK, 0, -1), *planted)
    tensor += 0.2 * tensor.mean() * random.random(shape)
    rows = np.column_stack([np.indices(shape).reshape(4, -1).T, tensor.ravel()])
    np.savetxt(setup.scratch / "tensor.csv", rows, "%.17g", ",")

    ours = setup.muxflow(PIPELINE)
    seconds, model = timed(lambda: parafac(tensor, RANK, n_iter_max=1000, tol=1e-12))
    weights, factors = tensorly.cp_normalize(model)
    columns = [(table, end) for end in ("source", "target") for table in ("nodes", "layers")]
    congruence = np.ones(RANK)
    for (table, end), factor in zip(columns, factors, strict=True):
        found = ours.numbers(f"cp.{table}", end).reshape(RANK, -1)
        congruence *= (found * factor.T[np.argsort(-weights)]).sum(axis=1)
    our_fit = ours.numbers("cp.summary", "fit")[0]
    their_fit = 1 - np.linalg.norm(tensor - tensorly.cp_to_tensor(model)) / np.linalg.norm(tensor)
    yield Finding(
        "CP fit",
        f"{our_fit:.8f} in {duration(ours.seconds('cp'))}",
        f"TensorLy {their_fit:.8f} in {duration(seconds)}",
        f"congruence {congruence.min():.8f}",
        "0.9999, and fits within 1e-6",
        bool(congruence.min() > 0.9999 and abs(our_fit - their_fit) < 1e-6),
    )


def one_sweep(setup: Setup) -> Finding:
    """Times a sweep as the difference between runs of 1 and of 21 sweeps.

    NumPy does the second sweep, starting from our first.
    """
    network = generated("directed ER", setup.size(1e6))
    network.share(setup)

    def sweeps(count: int) -> str:
        keys = f'rank = 10\ninit = "random"\ntolerance = 1e-300\nmax_sweeps = {count}'
        return network.metric("decomposition.cp", keys)

    first, run = setup.time_step(sweeps(1), "job")
    columns = [(table, end) for end in ("source", "target") for table in ("layers", "nodes")]
    for mode, (table, end) in enumerate(columns):
        np.save(setup.scratch / f"factor{mode}", run.numbers(f"job.{table}", end).reshape(10, -1))
    peer = setup.peer("NumPy", "sweep")["sweep"]
    check_agreement("CP", setup.muxflow(sweeps(2)).numbers("job.summary", "fit"), [peer], 1e-12)
    many, run = setup.time_step(sweeps(21), "job")
    seconds = (many.seconds - first.seconds) / (run.numbers("job.summary", "sweeps")[0] - 1)
    ours = Timing("", seconds, many.peak_bytes)
    return race(f"one CP sweep of rank 10: {network.name}", ours, [peer], setup.target(30))


def run(setup: Setup) -> Iterator[Finding]:
    yield from planted_tensor(setup)
    yield one_sweep(setup)
