import shutil
import sqlite3
from contextlib import closing
from datetime import datetime

import pandas as pd
import pytest

from forecasting import shop as shops
from forecasting.shop import NewerShop, NotAShop, Settings, Shop, schema
from forecasting.tills import LeftOut, ReadOptions
from tests.shop.full_shop import FIXTURES, TEA
from tests.shop.readings import daily, day, rows_of


def run(path, query):
    with closing(sqlite3.connect(path, isolation_level=None)) as db:
        return db.execute(query).fetchall()


def copy_of_format(number, folder):
    return shutil.copyfile(FIXTURES / f"format-{number}.shelfcast", folder / "old.shelfcast")


def rows(table, columns):
    return table[columns.split()].astype(object).where(table.notna(), None).to_numpy().tolist()


def test_format_1_opens_whole(tmp_path):
    shop = Shop(copy_of_format(1, tmp_path))
    records = shop.load()
    assert records.settings == Settings("Café Лавка", "DK", "wma")
    assert rows(records.sales, "date days store sku units price promo stock sold_out") == [
        [day(0), 1, "Main", "007", 1, 2.5, 1, 9, 0],
        [day(2), 1, "Main", "007", 2.5, 2.5, 1, 9, 0],
        [day(3), 4, "Main", "007", 6.5, None, None, None, None],
        [day(3), 4, "Main", "jam", 4, None, None, None, None],
        [day(-14), 7, "Main", "jam", 3, None, None, None, None],
        [day(-7), 7, "Main", "jam", 3, None, None, None, None],
    ]
    assert rows(records.covered, "store first last") == [["Main", day(-14), day(6)]]
    assert rows(records.store_days, "store date receipts temperature") == [["Main", day(0), 40, -3.5]]
    assert records.products.loc[0, list(TEA)].to_dict() == TEA
    assert rows(records.products[1:], "sku name pack") == [["jam", "Plum jam", 4]]
    assert rows(records.group_terms, "scope name lead_days order_days") == [["supplier", "Ash", 3, "Tue"]]
    assert rows(records.stock, "store sku stock date") == [
        ["Main", "007", 7, day(8)],
        ["Main", "jam", 5, day(7)],
    ]
    assert rows(records.deliveries, "supplier placed status store sku units due suggested") == [
        ["Ash", None, "open", "Main", "007", 6, day(9), None],
        ["Ash", day(7), "received", "Main", "jam", 6, day(9), 4],
    ]
    assert rows(records.plan, "date sku price promo") == [[day(10), "007", 2, 1], [day(12), "jam", 1, None]]
    assert rows(records.events, "first last kind name") == [[day(12), day(13), "event", "Fair"]]
    assert rows(records.overrides, "store sku first last kind") == [
        ["Main", "007", day(1), day(1), "sold_out"]
    ]
    assert rows(records.edits, "store sku units date") == [["Main", "007", 18, day(8)]]
    assert shops.recall_options(shop, "till") == ReadOptions(
        kind="sales", date_order="dmy", decimal="comma", encoding="cp1251", columns={"Шт": "units"}
    )
    _, _, *later, first = shops.list_imports(shop)
    assert [entry.kind for entry in later] == ["on_order", "plan", "stock", "products", "sales"]
    assert (first.imported, first.summary.units) == (datetime(2025, 3, 10, 8, 30), 3.5)
    assert (first.left_out, first.notes) == ((LeftOut("Voids", 2, 3),), ("Refunds were netted.",))
    shops.undo_import(shop, first.id)
    assert rows_of(shop.load(), "007") == [(0, 7, 10)]


@pytest.mark.parametrize("number", range(1, len(schema.STEPS) + 1))
def test_each_format_has_a_full_fixture_whose_schema_its_steps_still_make(number, tmp_path):
    fixture = copy_of_format(number, tmp_path)
    query = "SELECT type, name, sql FROM sqlite_master ORDER BY name"
    with closing(sqlite3.connect(":memory:")) as db:
        for _ in range(number):
            schema.take_step(db)
        assert db.execute(query).fetchall() == run(fixture, query), "change the schema in a new step"
    for (table,) in run(fixture, "SELECT name FROM sqlite_master WHERE type = 'table'"):
        assert run(fixture, f"SELECT 1 FROM {table}"), table


def add_shelves(db):
    db.execute("CREATE TABLE shelves (name TEXT)")


def fail_half_way(db):
    db.execute("DELETE FROM imports")
    raise RuntimeError("the step failed")


def test_an_upgrade_is_backed_up_and_a_failed_step_leaves_no_trace(tmp_path, monkeypatch):
    shop = Shop(copy_of_format(1, tmp_path))
    steps = list(schema.STEPS)
    monkeypatch.setattr(schema, "STEPS", [*steps, add_shelves, fail_half_way])
    with pytest.raises(RuntimeError):
        shop.load()
    assert run(shop.path, "PRAGMA user_version") == [(len(steps) + 1,)]
    (backup,) = shops.list_backups(shop)
    assert (backup.reason, run(backup.path, "PRAGMA user_version")) == ("before upgrade", [(1,)])

    monkeypatch.setattr(schema, "STEPS", [*steps, add_shelves])
    assert len(shops.list_imports(shop)) == 8
    shops.restore_backup(shop, backup)
    assert run(shop.path, "SELECT * FROM shelves") == []


@pytest.mark.parametrize("journal", ["delete", "wal"])
def test_a_newer_file_is_refused_untouched(tmp_path, journal):
    shop = Shop(copy_of_format(1, tmp_path))
    run(shop.path, f"PRAGMA journal_mode = {journal}")
    run(shop.path, f"PRAGMA user_version = {len(schema.STEPS) + 1}")
    before = shop.path.read_bytes()
    for use in (
        shop.load,
        lambda: shops.add_imports(shop, [daily(0, [1])]),
        lambda: shops.restore_backup(shop, FIXTURES / "format-1.shelfcast"),
    ):
        with pytest.raises(NewerShop, match="newer version"):
            use()
    assert shop.path.read_bytes() == before
    assert list(tmp_path.iterdir()) == [shop.path]


@pytest.mark.parametrize(
    "make",
    [
        lambda path: pd.DataFrame({"sku": range(300)}).to_csv(path),
        lambda path: path.write_text("x"),
        lambda path: run(path, "CREATE TABLE songs (title)"),
    ],
)
def test_another_kind_of_file_is_refused_untouched(tmp_path, make):
    path = tmp_path / "other.db"
    make(path)
    before = path.read_bytes()
    with pytest.raises(NotAShop, match=r"other\.db"):
        shops.add_imports(Shop(path), [daily(0, [1])])
    assert path.read_bytes() == before


def test_a_folder_is_refused_and_an_empty_file_is_a_new_shop(tmp_path):
    with pytest.raises(NotAShop):
        Shop(tmp_path).load()
    shop = Shop(tmp_path / "new.db")
    shop.path.touch()
    shops.add_imports(shop, [daily(0, [1])])
    assert rows_of(shop.load()) == [(0, 1, 1)]
