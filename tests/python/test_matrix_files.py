"""The loader of matrices, on files that NumPy, SciPy, pandas and openpyxl write."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import scipy.io
import scipy.sparse

import muxflow
from muxflow.load import matrix

pytestmark = pytest.mark.filterwarnings("error::muxflow.StepWarning")
GENES = ["TP53", "HLA-A", "7SK", "a b", "NA", "ATM"]


def cells(seed, shape=(6, 6)):
    random = np.random.default_rng(seed)
    return random.integers(1, 40, shape) / 4 * (random.random(shape) < 0.5)


def dense(network):
    return np.array([layer.toarray() for layer in network.to_matrices().values()])


def from_text(text, **params):
    Path("m.csv").write_text(text)
    return matrix(path="m.csv", **params)


def frame(values):
    return pd.DataFrame(values, GENES, GENES)


BARE = {
    "a.txt": (0, np.savetxt),
    "a.csv.gz": (0, lambda name, a: np.savetxt(name, a, delimiter=",")),
    "a.npy": (0, np.save),
    "fortran.npy": (0, lambda name, a: np.save(name, np.asfortranarray(a).astype(">f4"))),
    "dense.npz": (0, lambda name, a: np.savez_compressed(name, a=a, ages=np.ones((6, 2)))),
    "csr.npz": (0, lambda name, a: scipy.sparse.save_npz(name, scipy.sparse.csr_array(a))),
    "csc.npz": (0, lambda name, a: scipy.sparse.save_npz(name, scipy.sparse.csc_matrix(a))),
    "coo.npz": (0, lambda name, a: scipy.sparse.save_npz(name, scipy.sparse.coo_matrix(a))),
    "counted.csv": (0, lambda name, a: pd.DataFrame(a).to_csv(name)),
    "header.csv": (0, lambda name, a: pd.DataFrame(a).to_csv(name, index=False)),
    "dense.mat": (1, lambda name, a: scipy.io.savemat(name, {"A": a, "n": 6, "who": "me"})),
    "sparse.mat": (1, lambda name, a: scipy.io.savemat(name, {"A": scipy.sparse.csc_array(a)})),
    "dense.mtx": (1, scipy.io.mmwrite),
    "sparse.mtx": (1, lambda name, a: scipy.io.mmwrite(name, scipy.sparse.coo_array(a))),
}


@pytest.mark.parametrize("symmetric", [False, True])
@pytest.mark.parametrize("name", BARE)
def test_a_matrix_without_labels_is_numbered_as_its_program_counts(name, symmetric):
    first, write = BARE[name]
    values = cells(1) + symmetric * cells(1).T
    write(name, values)
    network = matrix(path=name)
    assert network.nodes == tuple(str(first + k) for k in range(6))
    assert network.layers == (name.split(".")[0],)
    assert network.directed != symmetric
    assert (dense(network)[0] == values).all()


def r_table(name, table):
    rewritten = ["TP53", "HLA.A", "X7SK", "a.b", "NA", "ATM"]
    table.set_axis(rewritten, axis=1).to_csv(name, sep=" ", index_label=False, quoting=2)


def two_label_columns(name, table):
    numbered = table.set_axis(range(11, 17), axis=1)
    numbered.set_axis(pd.MultiIndex.from_arrays([range(11, 17), GENES])).to_csv(name, sep="\t")


LABELLED = {
    "plain.csv": lambda name, table: table.to_csv(name),
    "corner.csv": lambda name, table: table.to_csv(name, index_label="gene"),
    "reversed.csv": lambda name, table: table[GENES[::-1]].to_csv(name),
    "german.csv": lambda name, table: table.to_csv(name, sep=";", decimal=","),
    "gaps.csv": lambda name, table: table.replace(0, np.nan).to_csv(name),
    "header.csv": lambda name, table: table.to_csv(name, index=False),
    "rows.csv": lambda name, table: table.to_csv(name, header=False),
    "counted_rows.csv": lambda name, table: table.reset_index(drop=True).to_csv(name),
    "spelled.csv": lambda name, table: table.rename(columns=str.lower).to_csv(name),
    "r.txt": r_table,
    "two.tsv": two_label_columns,
    "book.xlsx": lambda name, table: table.to_excel(name),
}


@pytest.mark.parametrize("name", LABELLED)
def test_labels_place_the_cells(name):
    LABELLED[name](name, frame(cells(2)))
    network = matrix(path=name)
    assert network.nodes == tuple(GENES)
    assert (dense(network)[0] == cells(2)).all()


def test_a_large_matrix_is_read_in_pieces():
    values = cells(3, (900, 900))
    np.savetxt("a.csv", values, "%.6f", ",")
    assert (dense(matrix(path="a.csv"))[0] == values).all()


def test_layers_are_matched_by_label_and_keep_their_own_direction():
    both = cells(1) + cells(1).T
    with pd.ExcelWriter("book.xlsx") as book:
        frame(cells(2)).to_excel(book, sheet_name="chemical")
        frame(both).iloc[::-1].to_excel(book, sheet_name="gap")
    network = matrix(path="book.xlsx")
    assert network.layers == ("chemical", "gap")
    assert (dense(network) == [cells(2), both]).all()
    edges = muxflow.metric.global_.summary(network)["layers"]["edges"]
    assert list(edges) == [np.count_nonzero(cells(2)), np.count_nonzero(np.triu(both))]
    assert not matrix(path="book.xlsx", sheet="GAP").directed


@pytest.mark.parametrize("axis", range(3))
def test_the_layers_of_a_stack_are_its_odd_axis(axis):
    stack = cells(4, (3, 6, 6))
    np.save("a.npy", np.moveaxis(stack, 0, axis))
    scipy.io.savemat("a.mat", {"A": np.moveaxis(stack, 0, axis)})
    assert (dense(matrix(path="a.npy")) == stack).all()
    assert (dense(matrix(path="a.mat")) == stack).all()
    np.save("cube.npy", np.moveaxis(cells(4, (6, 6, 6)), 0, axis))
    assert (dense(matrix(path="cube.npy", layer_axis=axis)) == cells(4, (6, 6, 6))).all()
    with pytest.raises(muxflow.Error, match="set layer_axis"):
        matrix(path="cube.npy")


def test_variables_and_cells_of_matlab():
    listed = np.empty(2, object)
    listed[:] = [cells(1), scipy.sparse.csc_array(cells(2))]
    scipy.io.savemat("a.mat", {"all": listed, "sc": cells(3), "fc": cells(4)}, do_compression=True)
    with pytest.raises(muxflow.Error, match=r"sc \(6 × 6\).*'variable'"):
        matrix(path="a.mat")
    assert (dense(matrix(path="a.mat", variable="all")) == [cells(1), cells(2)]).all()
    assert matrix(path="a.mat", variable=["fc", "sc"]).layers == ("fc", "sc")
    Path("cut.mat").write_bytes(Path("a.mat").read_bytes()[:-40])
    with pytest.raises(muxflow.Error, match=r"cut\.mat"):
        matrix(path="cut.mat", variable="fc")


@pytest.mark.parametrize("shape", [(4, 4), (5, 3)])
def test_different_labels_mean_an_incidence_matrix(shape):
    values = cells(5, shape)
    plants, bees = ([f"{kind} {k}" for k in range(n)] for kind, n in zip("pb", shape, strict=True))
    network = from_text(pd.DataFrame(values, plants, bees).to_csv())
    assert (network.nodes, network.directed) == ((*plants, *bees), False)
    assert (dense(network)[0][: shape[0], shape[0] :] == values).all()
    np.save("a.npy", values)
    assert (dense(matrix(path="a.npy", incidence=True)) == dense(network)).all()


def test_symmetry_allows_for_rounding_and_no_more():
    values = np.corrcoef(np.random.default_rng(0).random((6, 20))).astype("f4")
    values[0, 1] = np.nextafter(values[0, 1], 1)
    np.save("a.npy", values)
    network = matrix(path="a.npy", negative="absolute", loops=False)
    assert not network.directed
    assert dense(network)[0] == pytest.approx(abs(values) - np.eye(6), abs=1e-6)
    with pytest.warns(muxflow.StepWarning, match="nearly symmetric"):
        assert from_text("0,0.123\n0.124,0\n").directed
    with pytest.warns(muxflow.StepWarning, match="one side of its diagonal"):
        assert from_text("0,1\n0,0\n").directed
    assert dense(from_text("0,1\n3,0\n", directed=False, both_ways="sum"))[0, 0, 1] == 4


def test_cells_without_a_number():
    assert dense(from_text("NaN,2,3\n2,NaN,1\n3,1,NaN\n")).shape == (1, 3, 3)
    assert dense(from_text("NaN,2\n2,Inf\n")).tolist() == [[[0, 2], [2, 0]]]
    assert dense(from_text("0,NA,1\nNA,0,0\n1,0,0\n", missing=["NA"])).sum() == 2
    np.save("a.npy", [[np.inf, np.nan], [np.nan, 1]])
    with pytest.raises(muxflow.Error, match=r"the cell \(0, 1\) is nan.*missing"):
        matrix(path="a.npy")
    assert dense(matrix(path="a.npy", missing=["NaN"])).sum() == 1


def test_a_file_of_labels_names_the_rows():
    Path("names.txt").write_text("left\nright\n")
    assert from_text("0,1\n1,0\n", nodes="names.txt").nodes == ("left", "right")
    with pytest.raises(muxflow.Error, match="lists 2 nodes, but"):
        from_text("0,1,0\n1,0,0\n0,0,0\n", nodes="names.txt")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("0,1,1\n1,0\n1,1,0\n", "m.csv:2"),
        ("0,1,1\n1,0,1,1\n1,1,0\n", "m.csv:2"),
        ("0,1,1\n1,0,1\n", "2 rows and 3 columns"),
        (",0,1,2\n0,1,1,0\n1,1,0,1\n", "set incidence"),
        ("0,1,1\n1,0,l\n1,1,0\n", "m.csv:2: cell 3 holds 'l'"),
        ("0,-1\n1,0\n", "m.csv:1.*negative"),
        (",a,b\na,0,1\na,1,0\n", "m.csv:3: a second row"),
        (",a,a\na,0,1\nb,1,0\n", "m.csv:1: a second column"),
        ("%%MatrixMarket matrix coordinate real general\n2 2 2\n1 2 1\n", "cut short"),
        ("%%MatrixMarket matrix coordinate real general\n2 2 1\n0 1 1\n", "m.csv:3.*from 1 to 2"),
        ("%%MatrixMarket matrix coordinate complex general\n2 2 0\n", "real numbers"),
    ],
)
def test_faults_are_named(text, message):
    with pytest.raises(muxflow.Error, match=message):
        from_text(text)


def test_matrices_without_labels_must_be_alike():
    np.save("a.npy", cells(1))
    np.save("b.npy", cells(1, (5, 5)))
    frame(cells(1)).to_csv("c.csv")
    with pytest.raises(muxflow.Error, match="the same nodes"):
        matrix(paths=["a.npy", "b.npy"])
    with pytest.raises(muxflow.Error, match="has none"):
        matrix(paths=["a.npy", "c.csv"])


def test_nothing_is_unpickled():
    np.save("a.npy", np.array([[{}, {}], [{}, {}]]))
    with pytest.raises(muxflow.Error, match=r"a\.npy"):
        matrix(path="a.npy")


def test_a_row_of_totals_gets_a_warning():
    with pytest.warns(muxflow.StepWarning, match="'Total' was read as a node"):
        from_text(",bee,fly\nrose,0,1\nsage,2,1\nTotal,2,2\n")
