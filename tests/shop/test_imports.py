import sqlite3
import zlib
from contextlib import closing
from dataclasses import replace
from datetime import date, datetime

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from forecasting.errors import InputError
from forecasting.progress import Cancelled, Progress
from forecasting.shop import (
    Records,
    Shop,
    add_imports,
    combine,
    list_imports,
    load_with,
    preview_imports,
    recall_options,
    remember_options,
    undo_import,
)
from forecasting.tills import LeftOut, Question, ReadOptions, read_file
from tests.shop.readings import assert_same, daily, day, listing, product_list, rows_of, sales, total


def test_a_shop_with_no_file_reads_as_empty_and_makes_none(shop):
    assert_same(shop.load(), Records())
    assert list_imports(shop) == []
    assert preview_imports(shop, [daily(0, [1])])[0].replaced_days == 0
    assert not shop.path.parent.exists()


@settings(max_examples=5)
@given(
    st.lists(
        st.tuples(st.integers(0, 2), st.sampled_from([1, 7, 10]), st.integers(1, 2)), min_size=2, max_size=4
    )
)
def test_the_shop_file_merges_as_loose_files_do(tmp_path_factory, shapes):
    readings = [
        sales(
            [("tea", start, days, units) for start in range(week * 7, week * 7 + 2 * days, days)],
            week * 7,
            week * 7 + 2 * days - 1,
            stock=units,
        )
        for week, days, units in shapes
    ]
    shop = Shop(tmp_path_factory.mktemp("shop") / "shop.shelfcast")
    add_imports(shop, readings + readings[:1])
    loose = combine(readings + readings[:1])
    assert_same(shop.load(), replace(loose, notes=loose.notes[1:]))


def test_text_and_figures_come_back_exactly(shop):
    skus = ["007", "=1+1", "'; DROP TABLE imports; --", "Чай\n«№1»", "NA", "1e5"]
    reading = sales([(sku, 0, 1, 0.1 + 0.2) for sku in skus], 0, 0, store="Café", price=1 / 3)
    add_imports(shop, [reading])
    assert_same(shop.load(), combine([reading]))


def test_any_import_can_be_undone(shop):
    first, second, third = add_imports(shop, [daily(0, [1, 1]), daily(1, [2, 2]), daily(2, [3])])
    undo_import(shop, second.id)
    assert rows_of(shop.load()) == [(0, 1, 1), (1, 1, 1), (2, 1, 3)]
    assert list_imports(shop) == [third, first]
    with pytest.raises(InputError, match="no longer"):
        undo_import(shop, second.id)


def test_undoing_a_repeated_file_keeps_the_first(shop):
    _, again = add_imports(shop, [daily(0, [4]), daily(0, [4])])
    undo_import(shop, again.id)
    assert rows_of(shop.load()) == [(0, 1, 4)]


def test_an_import_is_listed_with_its_summary(shop):
    reading = replace(daily(0, [1, 2]), left_out=(LeftOut("Voids", np.int64(2), 3.0),), notes=("Mind this.",))
    add_imports(shop, [reading], now=datetime(2025, 3, 5, 9, 30))
    (entry,) = list_imports(shop)
    assert (entry.summary, entry.left_out, entry.notes) == (reading.summary, reading.left_out, reading.notes)
    assert (entry.file_name, entry.imported) == ("sales.csv", datetime(2025, 3, 5, 9, 30))


def cancel_at(name):
    seen = []
    return Progress(lambda fraction, message: seen.append(message), lambda: f"Saving {name}" in seen)


def test_a_cancelled_first_import_leaves_no_file(shop):
    with pytest.raises(Cancelled):
        add_imports(shop, [daily(0, [1]), daily(1, [1], name="b")], progress=cancel_at("b"))
    assert list(shop.path.parent.iterdir()) == []


def test_a_cancelled_import_changes_no_byte(shop):
    add_imports(shop, [daily(0, [1])])
    before = shop.path.read_bytes()
    with pytest.raises(Cancelled):
        add_imports(shop, [daily(0, [5]), daily(1, [1], name="b")], progress=cancel_at("b"))
    assert shop.path.read_bytes() == before


def test_importing_the_last_year_every_week_adds_little(shop):
    units = np.random.default_rng(0).integers(1, 1000, (60, 400))

    def year_from(first):
        days = range(first, first + 364)
        return sales(
            [(str(item), at, 1, units[item, at]) for item in range(60) for at in days], days[0], days[-1]
        )

    add_imports(shop, [daily(0, [1])])
    empty = shop.path.stat().st_size
    add_imports(shop, [year_from(3)])
    one_year = shop.path.stat().st_size - empty
    add_imports(shop, [year_from(10), year_from(17), year_from(24)])
    assert shop.path.stat().st_size - empty < 1.4 * one_year
    assert shop.load().sales["units"].sum() == units[:, 3:388].sum() + 1


def test_old_sales_stay_with_the_first_store_when_a_second_opens(shop):
    for reading in daily(0, [1]), daily(1, [2], store="North"), daily(1, [7], store="South"):
        add_imports(shop, [reading])
    assert shop.load().sales.groupby("store")["units"].sum().to_dict() == {"North": 3, "South": 7}
    with pytest.raises(Question):
        add_imports(shop, [daily(2, [1])])


def test_an_undated_stock_list_is_a_count_on_the_day_of_import(shop):
    add_imports(shop, [daily(0, [1], sku="007", products={"name": "Tea"})])
    add_imports(shop, [listing("stock", sku=["tea"], stock=4)], now=datetime(2025, 3, 5, 17))
    assert shop.load().stock.iloc[0, :4].tolist() == ["", "007", 4, day(2)]


def test_the_preview_says_what_would_be_replaced_and_stores_nothing(shop):
    add_imports(shop, [sales([("tea", 5, 1, 1), ("jam", 6, 1, 2)], 0, 6, store="Main")])
    revision = shop.revision()
    week, later, counts = preview_imports(
        shop, [daily(5, [1] * 7), daily(11, [1] * 3), listing("stock", sku=["soap"], stock=1)]
    )
    assert (week.replaced_days, later.replaced_days, counts.replaced_days) == (2, 1, 0)
    assert "8 Mar 2025 to 9 Mar 2025" in week.notes[0]
    assert week.notes[1].endswith("count as not sold: jam.")
    assert counts.reading.unmatched == ("soap",)
    assert shop.revision() == revision


def test_answers_are_remembered_for_the_layout_but_not_the_period(shop):
    options = ReadOptions(
        date_order="dmy", columns={"Шт.": "units"}, period=(date(2025, 3, 3), date(2025, 3, 9))
    )
    add_imports(shop, [replace(daily(0, [1]), fingerprint="till")], [options])
    assert recall_options(shop, "till") == replace(options, period=None)
    assert recall_options(shop, "another") is None
    remember_options(shop, "till", ReadOptions(decimal="comma"))
    assert recall_options(shop, "till") == ReadOptions(decimal="comma")


def test_only_some_imports_call_for_a_new_forecast(shop):
    add_imports(shop, [daily(0, [1], products={"name": "Tea"})])
    before = shop.forecast_revision()
    add_imports(shop, [listing("stock", sku=["tea"], stock=4), product_list(sku=["tea"], name="Tea", cost=1)])
    assert shop.forecast_revision() == before
    add_imports(shop, [product_list(sku=["tea"], category="Drinks")])
    assert shop.forecast_revision() != before


def test_a_load_sees_what_another_process_imported(shop):
    add_imports(shop, [total(0, 7, 1)])
    borrowed = shop.load().sales
    borrowed.loc[0, "units"] = 100
    assert rows_of(shop.load()) == [(0, 7, 1)]
    add_imports(Shop(shop.path), [total(0, 7, 2)])
    assert rows_of(shop.load()) == [(0, 7, 2)]


def lone(number):
    return replace(daily(number, [5]), lone_day=True)


def test_single_dates_a_week_apart_are_weeks_even_if_they_come_one_by_one(shop):
    weeks = [(0, 7, 5), (7, 7, 5), (21, 7, 5)]
    for first, _, _ in weeks:
        add_imports(shop, [lone(first)])
    assert rows_of(shop.load()) == rows_of(combine([lone(0), lone(7), lone(21)])) == weeks
    assert list_imports(shop)[-1].summary.last == day(6).date()


def test_single_dates_of_a_shop_that_exports_daily_stay_days(shop):
    add_imports(shop, [lone(0), lone(1)])
    add_imports(shop, [lone(8), lone(15)])
    assert set(shop.load().sales["days"]) == {1}


def test_lists_can_be_tried_without_storing_them(shop):
    add_imports(shop, [daily(0, [1])])
    before = shop.path.read_bytes()
    assert list(load_with(shop, [listing("stock", sku=["tea"], stock=4)]).stock["stock"]) == [4]
    assert shop.path.read_bytes() == before


def test_customers_and_staff_are_not_stored(shop, tmp_path):
    export = tmp_path / "till.csv"
    export.write_text("Date,Item,Qty,Customer Name,Employee\n2025-03-03,Tea,2,Zebedee,Quillon\n")
    add_imports(shop, [read_file(export)], [ReadOptions()])
    with closing(sqlite3.connect(shop.path)) as db:
        blocks = [zlib.decompress(data) for (data,) in db.execute("SELECT data FROM blocks")]
    stored = b"".join([shop.path.read_bytes(), *blocks])
    assert [word for word in (b"Tea", b"Zebedee", b"Quillon") if word in stored] == [b"Tea"]
