import pandas as pd
import pytest
from study import ROOT

import muxflow

AUCS = ROOT / "pipelines" / "data" / "aucs.csv"


@pytest.fixture(autouse=True)
def _work_apart(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def aucs_rows():
    return pd.read_csv(AUCS)


@pytest.fixture
def aucs():
    return muxflow.load.edgelist(AUCS, directed=False)


@pytest.fixture
def coupled(aucs):
    return muxflow.transform.couple(aucs, kind="categorical")
