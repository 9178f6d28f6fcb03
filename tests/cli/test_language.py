import sqlite3
from contextlib import closing

import openpyxl
import pandas as pd
import pytest

from forecasting import sheets, workflow
from forecasting.i18n import catalogues, in_language
from forecasting.shop import Shop
from forecasting.tills import read_file
from tests.cli.test_commands import shelfcast, write_sales  # noqa: F401


def test_only_the_words_change(shelfcast, monkeypatch):  # noqa: F811
    monkeypatch.setenv("LANG", "ru_RU.UTF-8")
    write_sales("sales.csv", range(28))
    english, notes = shelfcast("order", "sales.csv", "--model", "wma")
    russian, translated = shelfcast("order", "sales.csv", "--model", "wma", "--language", "ru")
    words = ["reason", "attention"]
    pd.testing.assert_frame_equal(english.drop(columns=words), russian.drop(columns=words))
    assert english.reason[0].startswith("Expect") and notes.isascii()
    assert "Expect" not in russian.reason[0] and not translated.isascii()
    assert "Datei" in shelfcast("--language", "de", "read", "none.csv", code=2)[1]
    assert "'de'" in shelfcast("read", "sales.csv", "--language", "xx", code=2)[1].replace(" de,", "'de'")


def test_a_shop_stores_the_same_in_any_language(shelfcast):  # noqa: F811
    write_sales("sales.csv", range(28))
    stored = []
    for code in ("en", "ru"):
        shelfcast("import", "sales.csv", "--shop", code, "--language", code)
        shelfcast("order", "--shop", code, "--model", "wma", "--place", "--language", code)
        with closing(sqlite3.connect(code)) as db:
            stored.append("".join(filter(str.isalpha, "".join(line for line in db.iterdump()))))
    assert [{letter for letter in text if not letter.isascii()} for text in stored] == [set(), set()]


@pytest.mark.parametrize("code", catalogues.codes())
def test_a_count_sheet_and_the_template_import_again(shelfcast, tmp_path, code):  # noqa: F811
    write_sales("sales.csv", range(28))
    shelfcast("import", "sales.csv", "--shop", "shop")
    records = Shop(tmp_path / "shop").load()
    with in_language(code):
        plan = workflow.order_from(records, workflow.forecast_for_order(records, None, least_days=0), None)
        sheets.write_stock_count(plan, tmp_path / "1.xlsx")
        sheets.write_stock_count(plan, tmp_path / "1.csv")
        sheets.write_products_template(records, tmp_path / "2.xlsx")
    book = openpyxl.load_workbook("1.xlsx")
    milk = next(row for row in book.active.iter_rows() if "007" in [cell.value for cell in row])
    milk[-1].value = 7
    book.save("1.xlsx")
    typed = pd.read_csv("1.csv", dtype=str)
    typed.iloc[0, -1] = "7"
    typed.to_csv("1.csv", index=False, sep=";", encoding="utf-8-sig")
    for name in ("1.xlsx", "1.csv"):
        assert read_file(tmp_path / name).stock[["sku", "stock"]].to_numpy().tolist() == [["007", 7]]
    assert read_file(tmp_path / "2.xlsx").products.sku.tolist() == ["007", "008"]
