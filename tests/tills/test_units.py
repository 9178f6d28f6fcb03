"""Figures in other units than ours are converted, noted or refused, never taken at face value."""

from datetime import date

import pytest

from forecasting.errors import InputError
from tests.tills.files import about, in_stock, prices, sold


@pytest.mark.parametrize(
    ("header", "cell", "term", "expected"),
    [
        ("Lead time (weeks)", "2", "lead_days", 14),
        ("Lead time (hours)", "36", "lead_days", 2),
        ("Lead time (weeks)", "3 days", "lead_days", 3),
        ("Lead time", "1 week", "lead_days", 7),
        ("Lead time", "0", "lead_days", 0),
        ("Lieferzeit", "2 Wochen", "lead_days", 14),
        ("Shelf life (months)", "6", "shelf_life_days", 180),
        ("Shelf life (years)", "2", "shelf_life_days", 730),
        ("Срок хранения (часов)", "36", "shelf_life_days", 1),
        ("Order every (weeks)", "2", "order_every_days", 14),
        ("holding_cost", "0.2", "holding_cost", 0.2),
        ("Holding cost (per day)", "0.1", "holding_cost", 0.7),
        ("Cost (per case)", "24", "cost", 2),
        ("Case cost", "24", "cost", 2),
        ("Cost (pence)", "250", "cost", 2.5),
        ("Min order (cases)", "2", "min_order", 24),
    ],
)
def test_terms_are_converted_to_days_and_single_units(read, header, cell, term, expected):
    reading = read(f"sku,supplier,pack,{header}\nA,Mill,12,{cell}\n")
    assert about(reading, term) == {"A": pytest.approx(expected)}


def test_cases_in_stock_or_on_order_need_their_size(read):
    assert in_stock(read("Item,Stock (cases),Pack size\nTea,4,12\n")) == {"Tea": 48}
    assert read("Item,Qty (cases),Pack,Due\nTea,2,6,2025-03-14\n").on_order["units"].tolist() == [12]
    assert "a pack counts as one unit sold" in read("Item,Stock (cases)\nTea,4\n").notes[0]


def test_the_cost_of_a_case_is_never_that_of_a_unit(read):
    reading = read("Date,Item,Qty,Case cost\n2025-03-03,Tea,4,24\n")
    assert reading.products["cost"].isna().all()
    assert "it was not used" in reading.notes[0]


@pytest.mark.parametrize("other", ["Stock (£)", "Stock (value)", '"Остаток, руб."', "Stock (min)"])
def test_the_worth_or_limit_of_stock_is_not_its_count(read, other):
    assert in_stock(read(f"Item,{other},Stock (units)\nTea,40,4\n")) == {"Tea": 4}
    with pytest.raises(InputError):
        read(f"Item,{other}\nTea,40\n")


def test_stock_cells_in_money_are_refused(read):
    with pytest.raises(InputError, match="holds money"):
        read("Item,Stock\nTea,£40.00\n")


def test_sold_in_money_is_the_takings(read):
    reading = read("Дата;Товар;Продано, руб;Продано, шт\n03.03.2025;Чай;400;4\n")
    assert (sold(reading), prices(reading)) == ({"Чай": 4}, [100])
    with pytest.raises(InputError, match="no quantities"):
        read("Item,Sold (£)\nTea,40.50\n", period=(date(2025, 3, 3), date(2025, 3, 9)))


def test_prices_in_cents(read):
    assert prices(read("Date,Item,Qty,Price (cents)\n2025-03-03,Tea,4,250\n")) == [2.5]


def test_grams_are_not_added_to_kilograms(read):
    reading = read("""
        Date,Item,Qty,Unit,Total
        2025-03-03,Cheese,500,g,5
        2025-03-04,Cheese,1.5,kg,15
        2025-03-04,Saffron,2,g,20
    """)
    assert sold(reading) == {"Cheese": 2, "Saffron": 2}
    assert prices(reading) == [10, 10, 10]
