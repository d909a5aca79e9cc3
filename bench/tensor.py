"""CP beside TensorLy's parafac, on a planted tensor of rank 4 with noise."""

from collections.abc import Iterator

import numpy as np
import tensorly
from tensorly.decomposition import parafac

from bench.harness import Finding, Setup, duration, timed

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


def run(setup: Setup) -> Iterator[Finding]:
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
