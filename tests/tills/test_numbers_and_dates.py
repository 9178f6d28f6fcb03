from datetime import date, timedelta

import pytest
from hypothesis import given
from hypothesis import strategies as st

from forecasting.errors import InputError
from forecasting.tills import Question
from forecasting.tills.values.dates import Span, parse_span
from forecasting.tills.values.numbers import is_number, parse_number
from tests.tills.files import covered, left_out, periods, sold


def stock_column(cells, separator=";"):
    return f"sku{separator}stock\n" + "".join(f'A{n}{separator}"{cell}"\n' for n, cell in enumerate(cells))


def sales_on(days, rows_a_day=1):
    return "date;sku;units\n" + "".join(f"{day};A{n};1\n" for day in days for n in range(rows_a_day))


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        (["1,250", "2,5"], [1.25, 2.5]),
        (["1,250", "2.5"], [1250, 2.5]),
        (["1.250", "1.234,5"], [1250, 1234.5]),
        (["1.250", "0.548"], [1.25, 0.548]),
        (["1.000", "13.000", "2.500"], [1, 13, 2.5]),
        (["1\xa0250,5", "1'250", "1,234,567", "12,34,567"], [1250.5, 1250, 1234567, 1234567]),
        (["(3)", "4-", "−5", "+6", "１２", "1.2E+3"], [-3, -4, -5, 6, 12, 1200]),
        (["3 kg", "2,5kg", "7 шт."], [3, 2.5, 7]),
    ],
)
def test_the_decimal_mark_is_decided_once_for_the_column(read, cells, expected):
    assert read(stock_column(cells)).stock["stock"].tolist() == expected


@pytest.mark.parametrize(
    "text", ["$-24.50", "-$24.50", "-US$24.50", "($24.50)", "-24.50 EUR", "R$ -24.50", "24.50-"]
)
def test_money(text):
    assert parse_number(text).point == -24.5


@pytest.mark.parametrize("text", ["about 12", "12k", "1-2", "1.2.3", "3 or 4", "inf", "12 34", "#N/A", "2x3"])
def test_near_numbers_are_not_guessed_at(text):
    assert not is_number(text)


@given(st.integers(-(10**10), 10**10), st.sampled_from([",.", ".,", " ,", "'."]))
def test_any_amount_reads_back(cents, marks):
    text = f"{cents / 100:,.2f}".translate(str.maketrans(",.", marks))
    assert getattr(parse_number(text), "point" if marks[1] == "." else "comma") == cents / 100


@pytest.mark.parametrize(
    ("cells", "separator"), [(["1,250", "7"], ";"), (["1.250", "7"], ","), (["1,200", "3,400"], ",")]
)
def test_an_ambiguous_number_is_asked_about(read, cells, separator):
    with pytest.raises(Question) as asked:
        read(stock_column(cells, separator))
    assert "--decimal point" in asked.value.for_command_line()
    answers = {
        read(stock_column(cells, separator), decimal=mark).stock["stock"][0] for mark in ("point", "comma")
    }
    assert max(answers) == 1000 * min(answers)


def test_columns_for_each_date_share_one_decimal_mark(read):
    assert sold(read("sku;2025-03-03;2025-03-04\nA;1,250;2,5\n")) == {"A": 3.75}


def test_grams_among_kilograms_are_refused(read):
    with pytest.raises(InputError, match="mixes g and kg"):
        read(stock_column(["2 kg", "500 g"]))


@pytest.mark.parametrize(
    "text",
    [
        "2025-03-14", "2025-03-14T23:30:00-08:00", "2025/3/14 9:05", "20250314", "14.03.25", "14. 3. 2025",
        "14/03/2025 11:56 p. m.", "14-Mar-25", "Fri 14th March 2025", "March 14, 2025 at 5:00 PM",
        "14 марта 2025 г.", "14 березня 2025", "14 de marzo de 2025", "14 de março de 2025",
        "14 mars 2025 09h30", "14. März 2025",
        "14. marts 2025 10.15", "2025年3月14日(金)", "45730", "45730,75", "14MAR2025", "mar., 14 mars 2025",
    ],
)  # fmt: skip
def test_ways_to_write_a_day(text):
    assert parse_span(text, "dmy") == (date(2025, 3, 14),) * 2


@pytest.mark.parametrize(
    ("text", "first", "days"),
    [
        ("2025-03", 1, 31), ("03/2025", 1, 31), ("Март 2025 г.", 1, 31), ("2025年3月", 1, 31),
        ("2025-W11", 10, 7), ("KW 11 2025", 10, 7), ("10.03.2025 - 16.03.2025", 10, 7),
        ("10.-16.03.2025", 10, 7),
        ("Mar 10 - 16, 2025", 10, 7), ("10 Mar – 16 Mar 2025", 10, 7), ("2025-03-10_2025-03-16", 10, 7),
    ],
)  # fmt: skip
def test_ways_to_write_a_period(text, first, days):
    start = date(2025, 3, first)
    assert parse_span(text, "dmy") == Span(start, start + timedelta(days - 1))


def test_one_date_settles_the_order_for_the_column(read):
    assert periods(read(sales_on(["03/04/2025", "03/13/2025"])))[0] == ("2025-03-04", 1)
    assert periods(read(sales_on(["03/04/2025", "13/04/2025"])))[0] == ("2025-04-03", 1)


def test_an_open_order_of_day_and_month_is_asked_about(read):
    content = sales_on(["03/04/2025", "04/04/2025"])
    with pytest.raises(Question) as asked:
        read(content)
    assert "--date-order dmy (Day first: 3 Apr 2025)" in asked.value.for_command_line()
    assert periods(read(content, date_order="mdy"))[0] == ("2025-03-04", 1)
    assert periods(read(content, "sales April 2025.csv"))[0] == ("2025-04-03", 1)


def test_mixed_orders_are_refused(read):
    with pytest.raises(InputError, match="mix day first"):
        read(sales_on(["13/04/2025", "04/14/2025"]))


def test_dates_that_excel_half_converted_are_put_right(read):
    reading = read(sales_on(["2025-11-03", "2025-12-03", "13/03/2025"]))
    assert [day for day, _ in periods(reading)] == ["2025-03-11", "2025-03-12", "2025-03-13"]


@pytest.mark.parametrize("stray", ["2052-03-05", "2015-03-05", "0225-03-05"])
def test_a_mistyped_year_is_named(read, stray):
    content = sales_on(["2025-03-03", "2025-03-04", stray, "2025-03-06", "2025-03-07"])
    with pytest.raises(Question, match=f"Row 4 is dated 5 Mar {int(stray[:4])},"):
        read(content)
    dropped = read(content, stray_dates="drop")
    assert (covered(dropped), left_out(dropped)) == (
        [("", "2025-03-03", "2025-03-07")],
        {"Dated far from the rest": 1},
    )
    assert sold(read(content, stray_dates="keep")) == {"A0": 5}


@pytest.mark.parametrize(
    ("days", "lengths"),
    [
        (["2025-03-03", "2025-03-10", "2025-03-24"], [7, 7, 7]),
        (["2025-03-06", "2025-03-10", "2025-03-17", "2025-03-24", "2025-03-31"], [4, 7, 7, 7, 7]),
        (["2025-01-01", "2025-02-01", "2025-04-01"], [31, 28, 30]),
        (["2025-03-03", "2025-03-10", "2025-03-11"], [1, 1, 1]),
        (["2025-03-01 09:10", "2025-03-08 10:20"], [1, 1]),
    ],
)
def test_the_steps_between_dates_give_the_period(read, days, lengths):
    assert periods(read(sales_on(days))) == [
        (day[:10], length) for day, length in zip(days, lengths, strict=True)
    ]


def test_weeks_dated_by_their_last_day(read):
    assert periods(read("Week ending,Item,Qty\n2025-03-09,Tea,4\n")) == [("2025-03-03", 7)]


def test_a_missing_week_or_a_long_silence_is_not_covered(read):
    weeks = read(sales_on(["2025-03-03", "2025-03-10", "2025-03-24"], 5))
    assert covered(weeks) == [("", "2025-03-03", "2025-03-16"), ("", "2025-03-24", "2025-03-30")]
    days = ["2025-03-01", "2025-03-03", "2025-05-01", "2025-05-02"]
    assert len(covered(read(sales_on(days, 5)))) == 2
    assert covered(read(sales_on(days))) == [("", "2025-03-01", "2025-05-02")]


def test_a_closed_sunday_inside_the_named_period_is_covered(read):
    content = sales_on(["2025-03-03", "2025-03-04", "2025-03-08"])
    assert covered(read(content, "2025-03-03 to 2025-03-09.csv")) == [("", "2025-03-03", "2025-03-09")]
    assert covered(read(content, "March 2025.csv")) == [("", "2025-03-01", "2025-03-08")]


def test_a_short_last_day_is_pointed_out(read):
    reading = read("date,sku,units\n2025-03-03,A,90\n2025-03-09,A,80\n2025-03-10,A,20\n")
    assert "10 Mar 2025, has under half" in reading.notes[0]
