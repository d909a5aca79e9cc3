"""Results on networks large enough for theory and statistics to apply."""

import math
import statistics

import pytest
from study import EXPORT_ALL, step


def generated(params):
    return f'[load.net]\nop = "generate"\n{params}\n'


@pytest.mark.parametrize("degree", [4, 6])
def test_percolation_of_two_random_layers_follows_theory(study, degree):
    removal = step("m", "percolation.random", extra="points = 101\nsamples = 4")
    study.run(generated(f"nodes = 20000\nlayers = 2\ndegree = {degree}") + removal + EXPORT_ALL)
    threshold = 2.4554 / degree
    assert abs(float(study.rows("m.summary.csv")[0]["threshold"]) - threshold) < 0.02
    for row in study.rows("m.curve.csv"):
        keep = share = float(row["keep"])
        for _ in range(500):
            share = keep * (1 - math.exp(-degree * share)) ** 2
        if abs(keep - threshold) > 0.04:
            assert float(row["lvc_mean"]) == pytest.approx(share, abs=0.015), keep


def estimates_and_exact(study, network, op, count, extra=""):
    estimate = f'method = "estimate"\n{extra}'
    study.run(
        generated(network)
        + step("exact", op, extra='method = "exact"')
        + "".join(step(f"e{i}", op, extra=estimate) for i in range(count))
        + EXPORT_ALL
    )


@pytest.mark.parametrize("model", ["er", "ba"])
def test_the_entropy_estimate_is_within_2e_4_at_2000_nodes(study, model):
    network = f'model = "{model}"\nnodes = 2000\ndegree = 10'
    estimates_and_exact(study, network, "information.entropy", 3)
    exact = float(study.rows("exact.layers.csv")[0]["entropy"])
    for i in range(3):
        row = study.rows(f"e{i}.layers.csv")[0]
        assert 0 < abs(float(row["entropy"]) - exact) < 2e-4


@pytest.mark.parametrize(
    ("op", "table", "row", "column", "model"),
    [
        ("entropy", "layers", 0, "entropy", "er"),
        ("entropy", "layers", 0, "entropy", "ba"),
        ("divergence", "pairs", 1, "divergence", "ba"),
        ("reducibility", "merges", 0, "quality", "er"),
    ],
)
def test_standard_errors_cover_as_often_as_they_should(study, op, table, row, column, model):
    count = 200
    network = f'model = "{model}"\nnodes = 300\nlayers = 2\ndegree = 4'
    estimates_and_exact(study, network, f"information.{op}", count, "probes = 32")
    exact = float(study.rows(f"exact.{table}.csv")[row][column])
    found = [study.rows(f"e{i}.{table}.csv")[row] for i in range(count)]
    misses = [abs(float(r[column]) - exact) / float(r["standard_error"]) for r in found]
    # 68% and 95%, give or take three binomial deviations.
    assert 0.58 <= statistics.mean(miss < 1 for miss in misses) <= 0.78
    assert 0.90 <= statistics.mean(miss < 2 for miss in misses) <= 0.995
