"""The app's own columns, item keys, and finding a list's items in the shop."""

import csv
from datetime import date

import pandas as pd
import pytest

from forecasting import tables
from forecasting.errors import InputError
from forecasting.tills import ROLES, ReadOptions, match_items, read_file, read_table
from tests.tills.files import about, in_stock, sold


def test_sales_with_every_column(read):
    reading = read("""
        date,store,sku,name,units,price,cost,promo,stock,sold_out,category,brand,receipts,temperature,mood
        2025-03-03,0,007,Tea,0,2.5,1,,0,1,Hot,Leaf,40,-3.5,fine
        2025-03-04,0,007,Tea,4,2,1.1,yes,6,0,Hot,Leaf,55,2,fine
    """)
    assert reading.sales.drop(columns="date").to_numpy().tolist() == [
        [1, "0", "007", 0, 2.5, 0, 0, 1],
        [1, "0", "007", 4, 2, 1, 6, 0],
    ]
    assert reading.store_days[["receipts", "temperature"]].to_numpy().tolist() == [[40, -3.5], [55, 2]]
    assert reading.products.loc[0, ["name", "category", "brand", "cost"]].tolist() == [
        "Tea",
        "Hot",
        "Leaf",
        1.1,
    ]
    assert reading.notes == ("Columns not used: mood.",)
    assert (reading.summary.first, reading.summary.items, reading.summary.units) == (date(2025, 3, 3), 1, 4)
    assert reading.sales.dtypes.equals(tables.empty(tables.SALES).dtypes)


def test_products_with_every_column(read):
    given = {name: f"{name} 1" if kind == "str" else 2 for name, kind in tables.PRODUCTS.items()}
    given |= {"service_level": 0.9, "do_not_order": 1, "tax_rate": 0.2, "margin": 0.35}
    given |= {"order_days": "Mon Thu", "delivery_days": "Wed Mon"}
    reading = read(pd.DataFrame([given]).to_csv(index=False))
    assert (reading.kind, reading.products.iloc[0].to_dict()) == ("products", given)
    assert set(tables.PRODUCTS) <= set(ROLES)


def test_terms_as_people_type_them(read):
    reading = read(
        "sku;service_level;do_not_order;order_days\nA;95%;Yes;thu, Monday\nB;95;no;Mon-Wed\nC;0,95;;пн\n"
    )
    assert reading.products["service_level"].tolist() == [0.95] * 3
    assert reading.products["do_not_order"].fillna(-1).tolist() == [1, 0, -1]
    assert reading.products["order_days"].tolist() == ["Mon Thu", "Mon Tue Wed", "Mon"]


@pytest.mark.parametrize(
    ("column", "value"),
    [
        ("service_level", "100"),
        ("pack", "-6"),
        ("pack", "dozen"),
        ("order_days", "often"),
        ("do_not_order", "maybe"),
    ],
)
def test_impossible_terms_are_refused(read, column, value):
    with pytest.raises(InputError, match=f"Row 2 has '{value}' under '{column}'"):
        read(f"sku,{column}\nA,{value}\n", kind="products")


def test_plan_with_empty_cells_or_none(read):
    plan = read("date,store,sku,price,promo\n2025-03-03,1,A,,1\n2025-03-04,,A,2.5,\n", "plan.csv").plan
    assert plan[["store", "price", "promo"]].fillna(-1).to_numpy().tolist() == [["1", -1, 1], ["", 2.5, -1]]
    assert len(read("date,store,sku\n2025-03-03,1,A\n", kind="plan").plan) == 1
    assert len(read("from,to,sku,price\n2025-03-03,2025-03-09,A,1\n", kind="plan").plan) == 7


def test_on_order(read):
    reading = read("sku,units,due\nA,6,2025-03-03\nA,12,2025-03-10\n")
    assert (reading.kind, reading.on_order["units"].tolist()) == ("on_order", [6, 12])
    with pytest.raises(InputError, match="Row 2 has no date"):
        read("sku,units,due\nA,6,\n")


@pytest.mark.parametrize(("header", "kind"), [("store,sku,units,due", "on_order"), ("date,sku", "plan")])
def test_a_header_alone_is_an_empty_list(read, header, kind):
    assert read_table(read(header + "\n", kind=kind)).empty


def test_weather(read):
    reading = read("date,temperature\n2025-03-03,-2.5\n")
    assert (reading.kind, reading.store_days["temperature"].tolist()) == ("weather", [-2.5])


def test_other_weather_alone_or_beside_sales(read):
    reading = read("date,rain,Humidity\n2025-03-03,4.5,71%\n")
    assert reading.store_days[["precipitation", "humidity"]].to_numpy().tolist() == [[4.5, 71]]
    assert read("date,sku,units,wind speed\n2025-03-03,A,1,12\n").store_days["wind_speed"].tolist() == [12]


def test_stock_is_undated_unless_the_file_says(read):
    assert read("sku,stock\nA,1\n", "stock 2025-03-03.csv").stock["date"].isna().all()
    counts = read("date,sku,stock\n2025-03-10,A,4\n2025-03-03,A,9\n")
    assert (in_stock(counts), counts.summary.last) == ({"A": 4}, date(2025, 3, 10))


def test_an_item_in_two_bins_and_a_named_store(read):
    assert in_stock(read("sku,stock\nA,4\nA,3\nB,\n", store="Quay")) == {("Quay", "A"): 7}


def test_spellings_of_a_name_or_store_are_one(read):
    reading = read(
        "date,store,name,units\n2025-03-03,Quay,Tea,1\n2025-03-04,QUAY,tea,1\n2025-03-05,Quay.,Tea,1\n"
    )
    assert (set(reading.sales["store"]), sold(reading)) == ({"Quay"}, {"Tea": 3})


def test_keys(read):
    reading = read("""
        date,sku,name,variant,units
        2025-03-03,,Tea,,1
        2025-03-04,T,Tea,,2
        2025-03-04,-,Bun,,3
        2025-03-04,-,Pie,,4
        2025-03-04,C,Cap,S,5
        2025-03-04,C,Cap,L,6
        2025-03-04,,'=Jam,,7
    """)
    assert sold(reading) == {"T": 3, "Bun": 3, "Pie": 4, "C - S": 5, "C - L": 6, "=Jam": 7}


def test_number_formats_on_whole_number_codes_do_not_count(read):
    formatted = read("sku;stock\n1001.0;1\n1 002;2\n1.003E+03;3\n１００４;4\n007;5\n")
    assert in_stock(formatted) == {"1001": 1, "1002": 2, "1003": 3, "1004": 4, "007": 5}
    assert in_stock(read("sku;stock\n10.0;1\n10.1;2\n")) == {"10.0": 1, "10.1": 2}


def test_a_rounded_code_with_no_name_is_refused(read):
    with pytest.raises(InputError, match="rounded its code"):
        read("sku,stock\n2.1E+11,4\n")


def test_lists_find_their_items_by_code_barcode_or_name(read):
    known = read("""
        date,sku,barcode,name,units
        2025-03-03,t1,,Tea,1
        2025-03-03,J,0748485700038,Jam,1
        2025-03-03,,,Cap - Large,1
        2025-03-03,007,,Oil,1
    """).products
    counts = read("sku,name,stock\nT1,,1\n748485700038,,2\nX9,cap / large,3\n7,,4\nZ,Zips,5\n")
    matched = match_items(counts, known)
    assert in_stock(matched) == {"t1": 1, "J": 2, "Cap - Large": 3, "007": 4, "Z": 5}
    assert matched.unmatched == ("Z",)
    assert matched.notes == ("1 of 5 items match no known item by code, barcode or name: Zips.",)


def test_sales_by_name_join_a_list_that_came_first_but_new_codes_stay_new(read):
    known = read("sku,name,stock\n1,Tea,4\n2,Bun,4\n3,Pie,1\n4,Pie,1\n").products
    matched = match_items(
        read("date,sku,name,units\n2025-03-03,,tea,1\n2025-03-03,9,Bun,2\n2025-03-03,,Pie,3\n"), known
    )
    assert sold(matched) == {"1": 1, "9": 2, "Pie": 3}
    assert about(matched, "name")["1"] == "tea"


def test_sales_saved_through_excel_find_their_padded_codes_only_with_the_same_name(read):
    known = read("sku,name,stock\n007,Tea,1\n008,Bun,1\n").products
    sales = read("date,sku,name,units\n2025-03-03,7,Tea,1\n2025-03-03,8,Jam,2\n")
    assert sold(match_items(sales, known)) == {"007": 1, "8": 2}


def test_real_exports_give_their_known_totals(shared):
    with (shared / "tills" / "expected.tsv").open(encoding="utf-8") as file:
        expected = list(csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE))
    for want in expected:
        period = tuple(map(date.fromisoformat, want["period"].split(".."))) if want["period"] else None
        path, options = shared / "tills" / "files" / want["file"], ReadOptions(period=period)
        if want["kind"] == "refuse":
            with pytest.raises(InputError):
                read_file(path, options)
        else:
            total = read_file(path, options).summary.units
            assert float(want["low"]) - 0.01 <= total <= float(want["high"]) + 0.01, want["file"]
