from dataclasses import fields, replace

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from forecasting import tables
from forecasting.shop import Records, combine
from forecasting.tills import Question, Reading
from tests.shop.readings import daily, day, listing, product_list, rows_of, sales, table, total


@pytest.mark.parametrize(
    ("readings", "expected"),
    [
        pytest.param([daily(0, [1, 2]), daily(0, [1, 2])], [(0, 1, 1), (1, 1, 2)], id="the same file twice"),
        pytest.param([daily(0, [1, 2, 3]), daily(1, [0, 5])], [(0, 1, 1), (2, 1, 5)], id="later days win"),
        pytest.param([total(0, 7, 70), total(0, 7, 60)], [(0, 7, 60)], id="later total wins"),
        pytest.param(
            [total(0, 7, 70), daily(5, [4, 6])], [(0, 5, 60), (5, 1, 4), (6, 1, 6)], id="days over a total"
        ),
        pytest.param(
            [daily(5, [4, 6]), total(0, 7, 70)], [(0, 5, 60), (5, 1, 4), (6, 1, 6)], id="total over days"
        ),
        pytest.param(
            [daily(0, [1, 2]), total(0, 2, 3)], [(0, 1, 1), (1, 1, 2)], id="agreeing total keeps detail"
        ),
        pytest.param([daily(0, [1, 2]), total(0, 2, 9)], [(0, 2, 9)], id="differing total replaces detail"),
        pytest.param([daily(0, [9]), total(0, 7, 5)], [(0, 7, 5)], id="smaller total replaces detail"),
        pytest.param([total(0, 7, 5), daily(0, [9])], [(0, 1, 9)], id="no negative remainder"),
        pytest.param([daily(0, [9]), total(0, 7, {"jam": 5})], [], id="item missing from a later total"),
        pytest.param(
            [total(0, 7, 10), total(0, 14, 25), total(0, 21, 31)],
            [(0, 7, 10), (7, 7, 15), (14, 7, 6)],
            id="month to date",
        ),
        pytest.param([total(0, 7, 70), total(4, 7, 35)], [(0, 4, 40), (4, 7, 35)], id="offset weeks"),
        pytest.param(
            [total(0, 7, 11), daily(2, [1])], [(0, 2, 3), (2, 1, 1), (3, 4, 7)], id="whole units stay whole"
        ),
        pytest.param(
            [total(0, 7, 20), daily(2, [1]), daily(0, [8, 8])],
            [(0, 1, 8), (1, 1, 8), (2, 1, 1), (3, 4, 3)],
            id="an estimate gives way",
        ),
        pytest.param([total(0, 7, 1.75), daily(6, [0.5])], [(0, 6, 1.25), (6, 1, 0.5)], id="weighed"),
    ],
)
def test_overlapping_imports(readings, expected):
    assert rows_of(combine(readings)) == expected


def test_an_estimate_is_pointed_out_and_an_exact_remainder_is_not():
    assert "shared out" in combine([total(0, 7, 70), total(4, 7, 35)]).notes[-1]
    (note,) = combine([total(0, 7, 70), total(0, 14, 90)]).notes
    assert "count once" in note


def test_a_file_that_mixes_periods_can_be_imported_again():
    mixed = sales([("tea", 0, 3, 3), ("tea", 3, 4, 4), ("jam", 0, 7, 9)], 0, 6)
    records = combine([daily(0, [1] * 7), mixed, mixed])
    assert records.sales.groupby("sku")["units"].sum().to_dict() == {"tea": 7, "jam": 9}


def export(truth, first, periods, days):
    rows = [
        (sku, start, days, units[start : start + days].sum())
        for sku, units in truth.items()
        for start in range(first, first + periods * days, days)
    ]
    return sales([row for row in rows if row[3]], first, first + periods * days - 1)


def times_counted(records, sku):
    counted = np.zeros(100, int)
    for start, days, _ in rows_of(records, sku):
        counted[start : start + days] += 1
    return counted


@settings(max_examples=12)
@given(
    st.lists(
        st.tuples(st.integers(0, 3), st.integers(1, 3), st.sampled_from([1, 2, 4, 8])), min_size=1, max_size=5
    ),
    st.integers(0, 99),
)
def test_true_exports_with_nested_periods_add_up_in_any_order(shapes, seed):
    random = np.random.default_rng(seed)
    truth = {"tea": random.poisson(5, 100), "jam": random.poisson(0.3, 100)}
    records = combine([export(truth, first * days, periods, days) for first, periods, days in shapes])
    known = sorted(
        {d for first, periods, days in shapes for d in range(first * days, (first + periods) * days)}
    )
    for sku, units in truth.items():
        assert sum(row[2] for row in rows_of(records, sku)) == units[known].sum()
        assert times_counted(records, sku).max() <= 1


@settings(max_examples=12)
@given(st.lists(st.tuples(st.integers(0, 12), st.integers(1, 3), st.integers(1, 9)), min_size=2, max_size=5))
def test_contradicting_exports_never_overlap_or_go_negative(shapes):
    random = np.random.default_rng(0)
    readings = [
        export({"tea": random.poisson(5, 100), "jam": random.poisson(0.3, 100)}, *shape) for shape in shapes
    ]
    records = combine(readings)
    assert max(times_counted(records, sku).max() for sku in ("tea", "jam")) == 1
    assert (records.sales["units"] >= 0).all()
    assert (records.sales["units"] % 1 == 0).all()


def test_one_file_is_not_copied():
    reading = daily(0, [1, 2, 3])
    assert np.shares_memory(combine([reading]).sales["units"].to_numpy(), reading.sales["units"].to_numpy())


@pytest.mark.parametrize("readings", [[], [product_list(sku=["tea"])], [daily(0, [1]), total(0, 7, 3)]])
def test_every_table_has_its_columns(readings):
    records = combine(readings)
    for name in (
        field.name for field in fields(Records) if field.name not in ("settings", "notes", "unlinked")
    ):
        assert getattr(records, name).dtypes.to_dict() == getattr(Records(), name).dtypes.to_dict(), name


def test_stores_do_not_replace_each_other():
    records = combine([daily(0, [1], store="North"), daily(0, [2], store="South")])
    assert records.sales.set_index("store")["units"].to_dict() == {"North": 1, "South": 2}


@pytest.mark.parametrize("stores", [("Main", ""), ("", "Main")])
def test_a_file_with_no_store_is_for_the_only_store(stores):
    records = combine([daily(0, [1, 1], store=stores[0]), daily(1, [5], store=stores[1])])
    assert rows_of(records) == [(0, 1, 1), (1, 1, 5)]
    assert set(records.sales["store"]) == set(records.covered["store"]) == {"Main"}


@pytest.mark.parametrize("unnamed", [daily(1, [1]), listing("stock", sku=["tea"], stock=4)])
def test_a_file_with_no_store_among_several_raises_a_question(unnamed):
    with pytest.raises(Question) as asked:
        combine([daily(0, [1], store="North"), daily(0, [2], store="South"), unnamed])
    assert [choice.value for choice in asked.value.choices] == ["North", "South"]


def test_a_stock_list_may_name_the_only_store_but_not_another():
    counts = listing("stock", sku=["tea"], stock=4, store="Main")
    assert list(combine([daily(0, [1]), counts]).stock["store"]) == [""]
    assert "stores with no sales: Main" in combine([daily(0, [1], store="North"), counts]).notes[0]


def test_the_latest_known_value_of_each_field_wins():
    first, second = product_list(sku=["tea"], cost=1, supplier="Ash"), product_list(sku=["tea"], cost=2)
    assert combine([first, second]).products.loc[0, ["cost", "supplier"]].tolist() == [2, "Ash"]


def test_old_sales_imported_late_do_not_bring_back_old_prices():
    new, old = daily(7, [1], products={"price": 3}), daily(0, [1], products={"price": 2, "brand": "Ash"})
    assert combine([new, old]).products.loc[0, ["price", "brand"]].tolist() == [3, "Ash"]


def test_the_latest_count_wins():
    week = total(0, 7, 5, stock=8)
    assert combine([week]).stock.loc[0, ["stock", "date"]].tolist() == [8, day(7)]
    assert list(combine([week, listing("stock", sku=["tea"], stock=3, date=day(2))]).stock["stock"]) == [8]
    undated = combine([listing("stock", sku=["tea"], stock=3), week]).stock
    assert list(undated["stock"]) == [3] and undated["date"].isna().all()


def test_a_list_finds_its_items_by_name_and_the_rest_are_named():
    counts = listing("stock", sku=["Green Tea", "Soap"], stock=[4, 2])
    records = combine([counts, daily(0, [1], sku="007", products={"name": "green tea"})])
    assert list(records.stock["sku"]) == ["007", "Soap"]
    assert records.notes == (
        "Stock list: 1 item matches nothing in the sales by code, barcode or name: Soap.",
    )


def test_goods_on_order_count_once_however_often_they_are_listed():
    coming = listing("on_order", sku=["tea", "tea"], units=[6, 6], due=day(9))
    more = listing("on_order", sku=["tea"], units=5, due=day(12))
    deliveries = combine([coming, coming, more, daily(0, [1] * 10)]).deliveries
    assert list(deliveries["units"]) == [6, 6, 5]
    assert set(deliveries["status"]) == {"open"} and deliveries["placed"].isna().all()


def test_a_gap_is_pointed_out_but_a_day_of_rest_is_not():
    records = combine([total(0, 7, 1), total(14, 7, 1)])
    assert len(records.covered) == 2
    assert "10 Mar 2025 to 16 Mar 2025" in records.notes[0]
    assert combine([daily(0, [1] * 6), daily(7, [1] * 6)]).notes == ()
    assert combine([daily(0, [*[1] * 6, 0, *[1] * 6]), daily(14, [1] * 6)]).notes == ()


def test_temperatures_hold_for_every_store():
    weather = Reading("w.csv", "weather", store_days=table(tables.STORE_DAYS, date=[day(0)], temperature=9))
    days = combine([daily(0, [1], store="Main"), weather, weather]).store_days
    pd.testing.assert_frame_equal(days, weather.store_days)


def test_a_store_is_the_same_in_any_letter_case():
    stock = listing("stock", store=["north"], sku=["tea"], stock=[5])
    weeks = [daily(0, [1, 2], store="North"), daily(0, [9], store="South"), daily(1, [3], store="NORTH")]
    records = combine([stock, *weeks])
    assert records.sales.groupby("store")["units"].sum().to_dict() == {"North": 4, "South": 9}
    assert records.stock["store"].tolist() == ["North"]


@pytest.mark.parametrize("store", ["", "High Street"])
def test_stockrooms_of_the_only_store_are_added_up(store):
    rooms = listing("stock", store=["Floor", "Cellar", "Van"], sku=["tea"] * 3, stock=[5, 20, -3])
    records = combine([daily(0, [1], store=store), rooms])
    assert records.stock[["store", "stock"]].to_numpy().tolist() == [[store, 25]]
    assert any("was added up" in note for note in records.notes)


def test_stock_of_other_branches_is_not_added_to_ours():
    branches = listing("stock", store=["North", "South"], sku=["tea"] * 2, stock=[5, 20])
    stock = combine([daily(0, [1], store="North"), branches]).stock
    assert stock["stock"][stock["store"] == "North"].tolist() == [5]


def test_sales_with_no_store_after_a_file_of_several_are_asked_about():
    north, south = daily(0, [1], store="North"), daily(0, [1], store="South")
    both = replace(
        north, sales=pd.concat([north.sales, south.sales]), covered=pd.concat([north.covered, south.covered])
    )
    with pytest.raises(Question, match="which store"):
        combine([both, daily(1, [2])])
