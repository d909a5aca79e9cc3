"""Compares the spectral and walk scores with dense versions, on weights from 1 to 10¹².

The dense versions square non-negative matrices in extended precision. They never subtract, so they
keep their digits however weakly the parts of a network are joined.
"""

import warnings

import numpy as np
import pandas as pd
import pytest

from muxflow import load, metric, transform

KINDS = ("scattered", "heavy layers", "near twins", "heavy groups")


def network(kind, seed, folder):
    """Even seeds are small enough for elimination alone, and odd ones are iterated."""
    random = np.random.default_rng([KINDS.index(kind), seed])
    nodes, layers = (8, 3) if seed % 2 == 0 else (14, 5)
    directed = seed % 4 < 2
    pattern = random.random((layers, nodes, nodes)) < (0.45 if kind == "scattered" else 0.7)
    weights = random.lognormal(size=pattern.shape)
    if kind == "scattered":
        weights = 10 ** random.uniform(0, 12, pattern.shape)
    elif kind == "heavy layers":
        weights *= 10 ** random.uniform(6, 12, (layers, 1, 1))
    elif kind == "near twins":
        scale = 10 ** random.uniform(4, 11)
        pattern[:], weights = pattern[0], weights[0] * scale + random.random(pattern.shape)
    else:
        group = np.arange(nodes) % 3
        weights *= np.where(group[:, None] == group, 1e12, 10 ** random.uniform(0, 6))
    layer, source, target = np.nonzero(pattern if directed else np.triu(pattern))
    edges = {"source": source, "target": target, "layer": layer}
    pd.DataFrame(edges | {"weight": weights[layer, source, target]}).to_csv(
        folder / "e.csv", index=False
    )
    loaded = load.edgelist(folder / "e.csv", directed=directed)
    return transform.couple(loaded, kind=("ordered", "categorical", "temporal")[seed % 3])


def limit(matrix):
    """Returns the direction of matrixᵏ·1 for a very large k."""
    for _ in range(70):
        matrix = matrix @ matrix
        matrix /= matrix.max()
    vector = matrix.sum(axis=1)
    return vector / np.sqrt(vector @ vector)


def perron(matrix):
    eye = np.eye(len(matrix))
    vector = limit(matrix + eye * matrix.max() / 1000)
    return vector @ matrix @ vector, vector


def walk(matrix, damping):
    strengths = matrix.sum(axis=1, keepdims=True)
    step = np.where(strengths > 0, matrix / np.where(strengths > 0, strengths, 1), 1 / len(matrix))
    step = damping * step + (1 - damping) / len(matrix) + np.eye(len(matrix))
    for _ in range(100 if damping == 1 else 45):
        step = step @ step
        step /= step.sum(axis=1, keepdims=True)
    return step.mean(axis=0)


def walks_counted(matrix):
    counts = np.ones(len(matrix), matrix.dtype)
    for _ in range(30):
        counts += matrix @ counts
        matrix = matrix @ matrix
    return counts


def run(op, coupled, **params):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        tables = getattr(metric.versatility, op)(coupled, **params)
    return tables, " ".join(str(warning.message) for warning in caught)


@pytest.fixture(params=[(kind, seed) for kind in KINDS for seed in range(12)], ids=str)
def case(request, tmp_path):
    coupled = network(*request.param, tmp_path)
    return coupled, coupled.to_supra().toarray().astype(np.longdouble), request.param[0]


def test_walk_shares_are_each_right_to_their_own_size(case):
    coupled, matrix, _ = case
    expected = walk(matrix, 1)
    tables, _ = run("random_walk", coupled)
    shares = tables["replicas"]["random_walk"]
    np.testing.assert_allclose(shares, expected.astype(float), rtol=1e-9, atol=1e-40)
    assert tables["summary"]["error_bound"][0] < 1e-9
    for damping in (0.85, 0.999, 1 - 1e-10):
        shares = run("pagerank", coupled, damping=damping)[0]["replicas"]["pagerank"]
        expected = walk(matrix, np.longdouble(damping))
        assert np.abs(shares - expected).sum() < 2e-7, damping


def test_eigenvectors_are_right_or_come_with_a_warning(case):
    coupled, matrix, kind = case
    value, vector = perron(matrix.T)
    tables, warned = run("eigenvector", coupled)
    assert tables["summary"]["eigenvalue"][0] == pytest.approx(float(value), rel=1e-9)
    assert not warned or kind == "near twins"
    assert warned or np.abs(tables["replicas"]["eigenvector"] - vector).max() < 1e-6

    value, vector = perron(matrix.T @ matrix)
    tables, warned = run("hits", coupled)
    assert tables["summary"]["singular_value"][0] == pytest.approx(float(value) ** 0.5, rel=1e-9)
    assert not warned or kind == "near twins"
    assert warned or np.abs(tables["replicas"]["authority"] - vector).max() < 1e-6
    hubs = matrix @ vector / value**0.5
    assert warned or np.abs(tables["replicas"]["hub"] - hubs).max() < 1e-6


def test_katz_scores_are_each_right_to_their_own_size(case):
    coupled, matrix, _ = case
    tables, _ = run("katz", coupled)
    alpha = tables["summary"]["alpha"][0]
    assert alpha * float(perron(matrix.T)[0]) == pytest.approx(1 - 1e-5, abs=1e-10)
    expected = walks_counted(alpha * matrix.T).astype(float)
    np.testing.assert_allclose(tables["replicas"]["katz"], expected, rtol=1e-6)
