import io
import subprocess
import sys
from pathlib import Path

import openpyxl
import pandas as pd
import pytest

from forecasting.cli import commands, run
from forecasting.shop import fitting
from forecasting.tills import limits
from tests.made_up import day

PICTURE = b"\x89PNG\r\n\x1a\n\x00\x00\x00\rIHDR" + bytes(range(256))


@pytest.fixture
def shelfcast(capsys, tmp_path, monkeypatch):
    """Runs a command in a folder of its own, and gives its table and its messages."""
    monkeypatch.chdir(tmp_path)

    def call(*arguments, code=0):
        try:
            result = run([str(each) for each in arguments])
        except SystemExit as stop:
            result = stop.code
        out, messages = capsys.readouterr()
        assert result == code, messages
        assert "Traceback" not in messages
        table = (
            pd.read_csv(io.StringIO(out), dtype={"sku": str}) if out and arguments[0] != "compare" else out
        )
        return table, messages

    return call


def write_sales(name, days, milk=10):
    rows = [f"{day(n):%Y-%m-%d},007,Milk,{milk},1.20\n{day(n):%Y-%m-%d},008,Чай,2,3.50" for n in days]
    Path(name).write_text("\n".join(["date,sku,name,units,price", *rows]), encoding="utf-8")
    return name


def test_read_prints_what_was_understood(shelfcast):
    table, _ = shelfcast("read", write_sales("a.csv", range(3)))
    assert ",".join(table) == "date,days,store,sku,name,units,price,stock,cost,pack,supplier_code,delivered"
    assert table.loc[1, ["date", "sku", "name", "units", "price"]].tolist() == [
        "2025-03-03",
        "008",
        "Чай",
        2,
        3.5,
    ]


def test_imports_accumulate_and_overlaps_count_once(shelfcast):
    write_sales("a.csv", range(14))
    write_sales("b.csv", range(7, 21), milk=20)
    shelfcast("import", "a.csv", "--shop", "my shop")
    _, messages = shelfcast("import", "b.csv", "b.csv", "--shop", "my shop")
    assert "Replaces" in messages
    table, _ = shelfcast("export", "--shop", "my shop")
    assert table[table.sku == "007"].units.tolist() == [10] * 7 + [20] * 14


@pytest.mark.parametrize(
    "content", [b"", PICTURE, b"date,name,revenue\n2025-03-03,Milk,$4.50\n2025-03-04,Tea,$2.00\n"]
)
def test_unusable_input_exits_with_2_and_leaves_the_shop_file_alone(shelfcast, content):
    shelfcast("import", write_sales("a.csv", range(14)), "--shop", "shop")
    before = Path("shop").read_bytes()
    Path("bad.csv").write_bytes(content)
    _, messages = shelfcast(
        "import", write_sales("b.csv", range(14, 21)), "bad.csv", "--shop", "shop", code=2
    )
    assert messages.startswith("bad.csv: ")
    assert Path("shop").read_bytes() == before
    shelfcast("order", "bad.csv", "--out", "order.xlsx", code=2)
    assert not Path("order.xlsx").exists()


def test_a_question_names_its_option_and_the_shop_remembers_the_answer(shelfcast):
    Path("a.csv").write_text("date,sku,units\n03/04/2025,Milk,5\n")
    _, messages = shelfcast("import", "a.csv", "--shop", "shop", code=2)
    assert "--date-order dmy" in messages
    shelfcast("import", "a.csv", "--shop", "shop", "--date-order", "dmy")
    Path("b.csv").write_text("date,sku,units\n04/05/2025,Milk,6\n")
    shelfcast("import", "b.csv", "--shop", "shop")
    assert shelfcast("export", "--shop", "shop")[0].date.tolist() == ["2025-04-03", "2025-05-04"]


def test_a_folder_of_weekly_summaries_forecasts_and_orders(shelfcast):
    Path("weeks").mkdir()
    for week in range(5):
        name = f"weeks/item-sales-{day(7 * week):%Y-%m-%d}-{day(7 * week + 6):%Y-%m-%d}.csv"
        Path(name).write_text("Item,Quantity\nMilk,70\nTea,14\n")
    table, _ = shelfcast("forecast", "weeks", "--horizon", "2")
    assert table.date.tolist() == ["2025-04-07", "2025-04-14"] * 2
    assert table.forecast.tolist() == pytest.approx([70, 70, 14, 14], rel=0.02)
    assert 70 < shelfcast("order", "weeks")[0].order[0] < 110


def test_forecast_gives_quantiles_for_each_period_and_for_the_running_total(shelfcast):
    table, _ = shelfcast(
        "forecast", write_sales("a.csv", range(28)), "--model", "wma", "--quantiles", "0.67,0.9"
    )
    assert list(table) == ["store", "sku", "date", "forecast", "q0.67", "total_q0.67", "q0.9", "total_q0.9"]
    milk = table[table.sku == "007"]
    assert milk.forecast.tolist() == [10] * 7
    assert 70 < milk["total_q0.9"].iloc[-1] < milk["q0.9"].sum()


def test_an_item_only_in_the_plan_is_forecast(shelfcast):
    Path("plan.csv").write_text(f"date,sku\n{day(28):%Y-%m-%d},009\n")
    table, _ = shelfcast("forecast", write_sales("a.csv", range(28)), "--plan", "plan.csv", "--model", "wma")
    assert 2 <= table[table.sku == "009"].forecast.iloc[0] <= 10


@pytest.mark.parametrize(("skus", "first"), [(["007", "008"], 28), (["007"], 27)])
def test_only_a_plan_for_most_items_sets_the_dates(shelfcast, skus, first):
    rows = [f"{day(n):%Y-%m-%d},{sku}" for n in range(28, 35) for sku in skus]
    Path("plan.csv").write_text("\n".join(["date,sku", *rows]))
    table, _ = shelfcast("forecast", write_sales("a.csv", range(27)), "--plan", "plan.csv", "--model", "wma")
    assert sorted(set(table.date)) == [f"{day(n):%Y-%m-%d}" for n in range(first, first + 7)]


@pytest.mark.parametrize("stored", [False, True])
def test_order_uses_the_lists_and_does_not_store_them(shelfcast, stored):
    source = [write_sales("a.csv", range(28))]
    if stored:
        shelfcast("import", "a.csv", "--shop", "shop")
        source, before = ["--shop", "shop"], Path("shop").read_bytes()
    Path("products.csv").write_text("sku,supplier,pack\n007,Dairy,12\n")
    Path("stock.csv").write_text("sku,stock\n007,20\n008,500\n")
    Path("due.csv").write_text(f"sku,units,due\n007,12,{day(28):%Y-%m-%d}\n")
    lists = ["--products", "products.csv", "--stock", "stock.csv", "--on-order", "due.csv"]
    table, _ = shelfcast("order", *source, *lists, "--model", "wma")
    assert list(table)[:10] == "store,supplier,sku,name,stock,on_order,forecast,need,order,reason".split(",")  # noqa: SIM905
    milk, tea = table.itertuples()
    assert (milk.supplier, milk.stock, milk.on_order, milk.forecast, milk.order % 12) == (
        "Dairy",
        20,
        12,
        70,
        0,
    )
    assert 38 <= milk.order <= 72
    assert tea.order == 0
    assert not stored or Path("shop").read_bytes() == before


def test_the_demo_orders_to_a_workbook_that_says_it_is_simulated(shelfcast, data_folder):
    shelfcast("order", "--demo", "--model", "wma", "--out", "x.xlsx")
    first = openpyxl.load_workbook("x.xlsx").worksheets[0]
    assert any("simulated" in str(cell).lower() for row in first.values for cell in row)
    assert not (data_folder / "shop.shelfcast").exists()


def test_promos_flags_a_dip_in_price(shelfcast):
    prices = [2] * 8 + [1.5] * 2 + [2] * 8
    Path("a.csv").write_text(
        "\n".join(["date,sku,units,price", *(f"{day(7 * n):%Y-%m-%d},A,9,{p}" for n, p in enumerate(prices))])
    )
    table, _ = shelfcast("promos", "a.csv")
    assert table.promo.tolist() == [0] * 8 + [1] * 2 + [0] * 8
    assert (table.regular_price == 2).all()


def test_compare_prints_its_tables(shelfcast):
    text, _ = shelfcast("compare", write_sales("a.csv", range(10)), "--study", "loss")
    assert text.strip()
    shelfcast("compare", "a.csv", "--study", "loss", "--out", "study.txt")
    assert Path("study.txt").read_text(encoding="utf-8") == text


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["order"], "--demo"),
        (["order", "a.csv", "--demo"], "--demo"),
        (["order", "--shop", "nowhere"], "no such shop file"),
        (["order", "missing.csv"], "missing.csv"),
        (["order", "a.csv", "--model", "magic"], "wma"),
        (["order", "a.csv", "--country", "ZZ"], "country"),
        (["order", "a.csv", "--date", "soon"], "2025-03-31"),
        (["order", "a.csv", "--out", "a.csv"], "overwrite"),
        (["order", "a.csv", "--out", "no/such/folder.csv"], "does not exist"),
        (["forecast", "a.csv", "--quantiles", "90"], "between 0 and 1"),
        (["forecast", "a.csv", "--horizon", "0"], "from 1"),
        (["read", "a.csv", "--period", "2025-02-01..2025-01-01"], "first day and the last"),
    ],
)
def test_mistakes_are_explained(shelfcast, arguments, words):
    write_sales("a.csv", range(7))
    assert words in shelfcast(*arguments, code=2)[1]


def test_an_unexpected_error_is_logged_without_its_text(shelfcast, monkeypatch, data_folder):
    monkeypatch.setitem(commands.COMMANDS, "read", lambda options: {}["Milk"])
    assert "errors.log" in shelfcast("read", "a.csv", code=1)[1]
    log = (data_folder / "errors.log").read_text()
    assert "KeyError" in log
    assert "Milk" not in log


def test_main_writes_utf8_whatever_the_console_uses(tmp_path, monkeypatch):
    monkeypatch.setenv("PYTHONIOENCODING", "cp1252")
    main = Path(__file__).parents[2] / "main.py"
    done = subprocess.run(
        [sys.executable, main, "read", write_sales(tmp_path / "a.csv", [0])], capture_output=True
    )
    assert "Чай" in done.stdout.decode("utf-8")


def test_a_real_square_export_gives_a_sensible_order(shelfcast, shared):
    table, _ = shelfcast("order", shared / "tills/files/square_items_2023_voids.csv")
    a_week = 3748 * 7 / 30
    assert table.forecast.sum() == pytest.approx(a_week, rel=0.2)
    assert a_week < table.order.sum() < 1.8 * a_week


def test_a_code_comes_back_exactly_as_it_was_written(shelfcast):
    Path("a.csv").write_text("date,sku,units\n2025-03-03, RYE  LOAF ,5\n2025-03-04,RYE  LOAF,5\n")
    assert set(shelfcast("forecast", "a.csv")[0].sku) == {"RYE  LOAF"}


@pytest.mark.parametrize("limit", ["MOST_STORES", "MOST_SERIES", "MOST_ITEMS"])
def test_files_that_together_pass_a_limit_are_refused_and_nothing_is_stored(shelfcast, monkeypatch, limit):
    monkeypatch.setattr(limits, limit, 2)
    monkeypatch.setattr(fitting, "MOST_SERIES", limits.MOST_SERIES)
    for store in "ABC":
        Path(f"{store}.csv").write_text(f"date,store,sku,units\n2025-03-03,{store},Tea {store},1\n")
    shelfcast("import", "A.csv", "B.csv", "--shop", "shop")
    before = Path("shop").read_bytes()
    _, messages = shelfcast("import", "C.csv", "--shop", "shop", code=2)
    assert messages.startswith("C.csv: With this file") and Path("shop").read_bytes() == before
    assert "too large" in shelfcast("export", "A.csv", "B.csv", "C.csv", code=2)[1]


def test_a_placed_order_is_listed_and_its_delivery_note_keeps_what_was_ordered(shelfcast):
    Path("list.csv").write_text("Code,Description,Case size,Unit cost\n0041,MILK,6,0.80\n")
    Path("note.csv").write_text("Date,Code,Description,Units delivered\n2025-03-31,0041,MILK,12\n")
    shelfcast("import", write_sales("a.csv", range(28)), "--shop", "shop")
    shelfcast("import", "list.csv", "--kind", "price_list", "--supplier", "Dairy", "--shop", "shop")
    assert list(shelfcast("counts", "--shop", "shop")[0]) == ["store", "sku", "name", "stock", "reason"]
    order = shelfcast("order", "--shop", "shop", "--place")[0].set_index("sku").loc["007"]
    assert (order["supplier"], order["cost"], order["order"] % 6) == ("Dairy", 0.8, 0)
    assert (order.index[-1], order.iloc[-1]) == ("supplier_code", 41)
    shelfcast("import", "note.csv", "--kind", "delivery", "--shop", "shop")
    table, _ = shelfcast("deliveries", "--shop", "shop")
    assert ",".join(table).startswith("store,supplier,sku,placed,due,units,status")
    milk = table.set_index("sku").loc["007", ["units", "status", "ordered"]]
    assert milk.tolist() == [12, "received", order["order"]]


def test_running_out_of_memory_is_told_plainly(shelfcast, monkeypatch):
    def exhaust(options):
        raise MemoryError

    monkeypatch.setitem(commands.COMMANDS, "order", exhaust)
    assert "ran out of memory. Close other programs" in shelfcast("order", "--demo", code=1)[1]
