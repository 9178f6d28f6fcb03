"""Spreadsheets as a shopkeeper types them."""

from datetime import date

import pytest

from forecasting.errors import InputError
from forecasting.tills import Question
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


@pytest.mark.parametrize(
    "table",
    [
        "Date,Item,Qty\n13 Mar,Tea,1\n14 Mar,Tea,2\n15 Mar,Tea,3\n",
        "Date,Item,Qty\nMar 13,Tea,1\nMar 14,Tea,2\nMar 15,Tea,3\n",
        "Дата;Товар;Кол-во\n13.03;Tea;1\n14.03;Tea;2\n15.03;Tea;3\n",
        "Item,Thu 13/3,Fri 14/3,Sat 15/3,Total\nTea,1,2,3,6\n",
        "Artikel;13.03.;14.03.;15.03.\nTea;1;2;3\n",
    ],
)
def test_dates_with_no_year_take_it_from_the_name_or_ask(read, table):
    reading = read(table, "sales 2025.csv")
    assert periods(reading) == [("2025-03-13", 1), ("2025-03-14", 1), ("2025-03-15", 1)]
    assert sold(reading) == {"Tea": 6}
    with pytest.raises(Question, match="have no year"):
        read(table, "sales.csv")


def test_dates_with_no_year_may_cross_the_new_year(read):
    reading = read(
        "Date,Item,Qty\n31 Dec,Tea,1\n1 Jan,Tea,2\n", period=(date(2024, 12, 30), date(2025, 1, 5))
    )
    assert periods(reading) == [("2024-12-31", 1), ("2025-01-01", 1)]


def test_week_numbers_across_the_columns(read):
    reading = read("Sales 2025\nItem,Week 10,Week 11,Week 12,Total\nTea,1,2,3,6\n")
    assert periods(reading) == [("2025-03-03", 7), ("2025-03-10", 7), ("2025-03-17", 7)]


def test_days_of_a_month_across_the_columns(read):
    form = "Продажи за апрель 2025\nТовар;" + ";".join(map(str, range(1, 32))) + ";Итого\nЧай;" + "2;" * 30
    reading = read(form + ";60\n")
    assert (sold(reading), covered(reading)) == ({"Чай": 60}, [("", "2025-04-01", "2025-04-30")])
    with pytest.raises(Question, match="do not fit"):
        read(form + "2;62\n")


FIRST_TABLE = "Sales 3 March 2025 - 9 March 2025\nItem,Qty,Price\nTea,1,9\nJam,2,9\n\n"


@pytest.mark.parametrize(
    "start",
    ["Returns 10 March 2025\nItem,Qty,Price", "Returns\nItem,Qty,Price", "Item,Price,Qty"],
)
def test_a_second_table_is_not_added_to_the_first(read, start):
    with pytest.raises(InputError, match="Row 6 starts a second table"):
        read(f"{FIRST_TABLE}{start}\nTea,5,9\n")


def test_tables_one_under_another_keep_their_own_dates(read):
    reading = read(f"{FIRST_TABLE}Sales 10 March 2025 - 16 March 2025\nItem,Qty,Price\nTea,5,9\n")
    assert (sold(reading), periods(reading)) == ({"Tea": 6, "Jam": 2}, [("2025-03-03", 7), ("2025-03-10", 7)])


@pytest.mark.parametrize("between", ["Sales 3 March 2025 - 9 March 2025", "Printed 12 March 2025", "Page 2"])
def test_a_second_page_is(read, between):
    assert sold(read(f"{FIRST_TABLE}{between}\nItem,Qty,Price\nPie,5,9\n")) == {"Tea": 1, "Jam": 2, "Pie": 5}


@pytest.mark.parametrize("total", ["North,Daily total", "North,Tagessumme", "North,Total du jour", "All,Tea"])
def test_dated_totals_are_not_sales(read, total):
    assert sold(read(f"Date,Store,Item,Qty\n2025-03-03,North,Tea,2\n2025-03-03,{total},2\n")) == {"Tea": 2}


def test_a_code_typed_as_a_quantity_is_pointed_out(read):
    reading = read("Date,Item,Qty\n2025-03-03,Tea,1\n2025-03-03,Jam,2\n2025-03-03,Pie,50123456\n")
    assert "One quantity of Pie is 50123456" in reading.notes[0]


def test_a_dated_last_row_is_no_footer_whatever_its_code(read):
    assert sold(read("date,sku,units\n2025-03-03,A,1\n2025-03-03,MEAN,2\n")) == {"A": 1, "MEAN": 2}
