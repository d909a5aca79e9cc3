"""Edge tables and tables in workbooks that openpyxl writes."""

import datetime
import zipfile

import openpyxl
import pandas as pd
import pytest

import muxflow


def write_book(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save("book.xlsx")
    return "book.xlsx"


def test_a_sheet_gives_the_network_of_its_csv(aucs, aucs_rows):
    path = write_book(
        about=[["Collected in 2012"]],
        ties=[["Table S1"], [], list(aucs_rows), *aucs_rows.values.tolist()],
    )
    for sheet in ("ties", "2"):
        network = muxflow.load.edgelist(path, directed=False, sheet=sheet)
        assert (network.nodes, network.layers) == (aucs.nodes, aucs.layers)
        assert (network.to_supra() != aucs.to_supra()).nnz == 0
    with pytest.raises(muxflow.Error, match="ties"):
        muxflow.load.edgelist(path, directed=False, sheet="tie")


def test_cells_keep_their_meaning():
    rows = [
        ["from", "to", "date", "weight"],
        ['a "b"\tc', 7, datetime.date(2021, 11, 30), 0.1 + 0.2],
        [7, "x", datetime.datetime(2022, 1, 1, 9, 30), True],
    ]
    network = muxflow.load.edgelist(write_book(e=rows), directed=True, window="1mo")
    assert (network.nodes, network.layers) == (
        ("7", 'a "b"\tc', "x"),
        ("2021-11", "2021-12", "2022-01"),
    )
    assert network.to_supra().data.tolist() == pytest.approx([0.3, 1])


def test_a_table_and_a_sheet_for_each_layer():
    path = write_book(a=[["Node", "age"], ["x", 3], ["y", None]], b=[["Node", "age"], ["z", 5]])
    assert muxflow.load.table(path, sheet="b")["table"].to_dict("list") == {
        "node": ["z"],
        "age": [5],
    }
    with pytest.warns(muxflow.StepWarning, match="the first was read"):
        assert pd.isna(muxflow.load.table(path)["table"]["age"][1])
    path = write_book(work=[["from", "to"], ["x", "y"]], home=[["from", "to"], ["y", "z"]])
    assert muxflow.load.layers(paths=[path], directed=True).layers == ("work", "home")


def test_a_formula_without_a_value_is_no_empty_cell():
    path = write_book(e=[["from", "to", "weight"], ["a", "b", "=1+1"]])
    with pytest.raises(muxflow.Error, match="FORMULA"):
        muxflow.load.edgelist(path, directed=True, missing=[""])


def test_a_part_that_unpacks_past_the_limit_is_refused():
    with (
        zipfile.ZipFile(write_book(e=[["a", "b"]])) as sound,
        zipfile.ZipFile("large.xlsx", "w", zipfile.ZIP_DEFLATED) as large,
    ):
        for name in sound.namelist():
            large.writestr(name, sound.read(name) + b" " * (2**27 * ("sheet1" in name)))
    with pytest.raises(muxflow.Error, match="limit"):
        muxflow.load.edgelist("large.xlsx", directed=True)
