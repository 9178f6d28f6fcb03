"""Spreadsheets as a shopkeeper types them."""

import pytest

from forecasting.errors import InputError
from tests.tills.files import covered, left_out, periods, sold


@pytest.mark.parametrize(
    "content",
    [
        "Year,Month,Day,Item,Qty\n2025,3,3,Tea,4\n2025,3,4,Tea,5\n",
        "Tag;Monat;Jahr;Artikel;Menge\n3;März;2025;Tea;4\n4;März;2025;Tea;5\n",
        "Month,Day,Item,Qty\nMarch 2025,3,Tea,4\nMarch 2025,4,Tea,5\n",
        "Year,Week,Day,Item,Qty\n2025,10,Mon,Tea,4\n2025,10,Tue,Tea,5\n",
        "Week starting,Weekday,Item,Qty\n2025-03-02,Monday,Tea,4\n2025-03-02,Tuesday,Tea,5\n",
        "Week ending,Day,Item,Qty\n2025-03-09,Mon,Tea,4\n2025-03-09,Tue,Tea,5\n",
        "Date,Year,Month,Day,Item,Qty\n2025-03-03,2025,3,3,Tea,4\n2025-03-04,2025,3,4,Tea,5\n",
        "Tag;Artikel;Menge\nMo, 3. März 2025;Tea;4\nDi, 4. März 2025;Tea;5\n",
    ],
)
def test_a_date_spread_over_columns_is_a_day(read, content):
    reading = read(content)
    assert periods(reading) == [("2025-03-03", 1), ("2025-03-04", 1)]
    assert sold(reading) == {"Tea": 9}


def test_a_day_that_its_month_lacks_is_named(read):
    with pytest.raises(InputError, match="Row 3 has '30' for its day"):
        read("Year,Month,Day,Item,Qty\n2025,2,3,Tea,4\n2025,2,30,Tea,5\n")


def test_short_years_may_come_first(read):
    reading = read("Date,Item,Qty\n25/03/03,Tea,4\n25/03/04,Tea,4\n25/03/05,Tea,4\n")
    assert covered(reading) == [("", "2025-03-03", "2025-03-05")]
    reading = read("Date,Item,Qty\n25/03/25,Tea,4\n26/03/25,Tea,4\n27/03/25,Tea,4\n")
    assert covered(reading) == [("", "2025-03-25", "2025-03-27")]


def test_nombre_is_a_count_in_french_and_a_name_in_spanish(read):
    assert sold(read("Date;Heure;Article;Nombre\n13/03/2025;09:00;Pain;4\n")) == {"Pain": 4}
    assert sold(read("Fecha;Nombre;Cantidad\n13/03/2025;Pan;4\n")) == {"Pan": 4}


@pytest.mark.parametrize(
    "kinds", [("Sale", "Purchase", "Waste"), ("Venta", "Compra", "Merma"), ("Verkauf", "Einkauf", "Verderb")]
)
def test_goods_bought_or_thrown_away_are_not_sales(read, kinds):
    rows = "".join(f"2025-03-03,Tea,{units},{kind}\n" for units, kind in zip((4, 20, 2), kinds, strict=True))
    reading = read("Date,Item,Qty,Type\n" + rows)
    assert sold(reading) == {"Tea": 4}
    assert left_out(reading) == {"Stock movements that are not sales": 2}


def test_a_till_may_call_every_sale_a_purchase(read):
    assert sold(read("Date,Item,Qty,Type\n2025-03-03,Tea,4,Purchase\n2025-03-03,Tea,1,Refund\n")) == {
        "Tea": 3
    }


def test_deposits_are_not_goods(read):
    reading = read("Datum;Artikel;Menge\n03.03.2025;Pfand 0,25;4\n03.03.2025;Pfandkiste Cola;1\n")
    assert sold(reading) == {"Pfandkiste Cola": 1}


def test_nothing_but_negative_quantities_is_pointed_out(read):
    reading = read("Date,Item,Qty\n2025-03-03,Tea,-4\n2025-03-04,Tea,-5\n")
    assert any("count as refunds" in note for note in reading.notes)


def test_a_back_dated_row_does_not_blank_the_days_after_it(read):
    week = "".join(f"2025-03-{day},Item {n},2\n" for day in range(10, 17) for n in range(20))
    reading = read("Date,Item,Qty\n2025-03-01,Item 1,-1\n" + week)
    assert covered(reading) == [("", "2025-03-01", "2025-03-01"), ("", "2025-03-10", "2025-03-16")]
