import csv
import io
import subprocess
import sys
from datetime import datetime

import numpy as np
import openpyxl
import pandas as pd
import pytest

from forecasting import tables
from forecasting.errors import InputError
from forecasting.sheets import write_products_template, write_stock_count, write_table
from forecasting.shop.records import Settings
from forecasting.tills import read_file
from tests.ordering.shops import Shop


def as_csv(**columns):
    text = io.StringIO()
    write_table(pd.DataFrame(columns), text)
    return text.getvalue()


def test_csv_has_iso_dates_plain_numbers_and_empty_cells():
    assert as_csv(
        date=pd.to_datetime(["2025-03-01", None, "2025-12-31"]),
        units=[-3.0, np.nan, 0.1 + 0.2],
        small=np.array([0.1, -0.0, 1234.5], np.float32),
        name=['Say "hi", Жора', "", "two\nlines"],
    ) == (
        'date,units,small,name\n2025-03-01,-3,0.1,"Say ""hi"", Жора"\n'
        ',,0,\n2025-12-31,0.3,1234.5,"two\nlines"\n'
    )


@pytest.mark.parametrize("text", ["=1+1", "+A1", "-A1", "@SUM(A1)", " =A1", "\t1", "-2+3"])
def test_text_that_a_spreadsheet_would_work_out_is_marked_as_text(text):
    assert list(csv.reader(io.StringIO(as_csv(name=[text]))))[1] == ["'" + text]


@pytest.mark.parametrize("text", ["-5", "-1.5", "A-1", "0012", "a=b", "-"])
def test_ordinary_codes_are_left_alone(text):
    assert as_csv(sku=[text]) == f"sku\n{text}\n"


def test_a_table_as_a_workbook(tmp_path):
    table = pd.DataFrame(
        {"sku": ["007", "=A1"], "date": pd.to_datetime(["2025-03-01", None]), "units": [1.5, np.nan]}
    )
    write_table(table, tmp_path / "table.XLSX")
    tab = openpyxl.load_workbook(tmp_path / "table.XLSX").active
    assert list(tab.values) == [
        ("sku", "date", "units"),
        ("007", datetime(2025, 3, 1), 1.5),
        ("=A1", None, None),
    ]
    assert tab["A3"].data_type == "s"


@pytest.mark.parametrize(
    ("name", "rows", "words"),
    [
        ("a.pdf", 1, "xlsx or .csv"),
        ("a.xlsx", 1_100_000, "more rows than an Excel sheet"),
        ("no/a.xlsx", 1, "does not exist"),
    ],
)
def test_what_cannot_be_saved_is_refused_and_leaves_nothing(tmp_path, name, rows, words):
    with pytest.raises(InputError, match=words):
        write_table(pd.DataFrame({"units": np.zeros(rows)}), tmp_path / name)
    assert not list(tmp_path.iterdir())


def test_openpyxl_is_not_loaded_until_a_workbook_is_written():
    check = "import sys, forecasting.sheets; sys.exit('openpyxl' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", check], check=False).returncode == 0


@pytest.fixture(params=[False, True], ids=["real", "simulated"])
def shop(request):
    return (
        Shop.selling({"007": 10, "008": 6, "B": 1})
        .with_terms(category="Tea", supplier="Leaf & Co", price=2.5, cost=1.25)
        .with_terms("007", name="=Чай", pack=12, order_days="Mon Thu", service_level=0.95, do_not_order=0)
        .with_terms(
            "B", shelf_life_days=30, like="007", barcode="0012345678905", min_order_value=50, salvage=0.5
        )
        .with_records(settings=Settings("Corner Shop", simulated=request.param))
    )


@pytest.mark.parametrize("suffix", [".xlsx", ".csv"])
def test_the_products_template_reads_back_whole(shop, tmp_path, suffix):
    path = (tmp_path / "template").with_suffix(suffix)
    write_products_template(shop.records, path)
    products = read_file(path).products.sort_values("sku", ignore_index=True)
    pd.testing.assert_frame_equal(tables.conform(products, tables.PRODUCTS), shop.records.products)


def test_a_filled_in_stock_count_reads_back_and_a_blank_is_not_zero(shop, tmp_path):
    path = tmp_path / "count.xlsx"
    write_stock_count(shop.plan(), path)
    book = openpyxl.load_workbook(path)
    for _, sku, _, stock in book.active.iter_rows(min_row=int(book.active.freeze_panes[1:])):
        stock.value = {"007": 14, "008": 0}.get(sku.value)
    book.save(path)
    reading = read_file(path)
    assert reading.kind == "stock"
    assert reading.stock[["sku", "stock"]].sort_values("sku").to_numpy().tolist() == [["007", 14], ["008", 0]]
