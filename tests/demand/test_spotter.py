import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from forecasting.demand.spotter import Spotter, calibrate


def row(prices):
    return np.array([[np.nan if price == "-" else float(price) for price in prices.split()]], np.float32)


def sale_weeks(prices, **parameters):
    return (np.flatnonzero(Spotter(**parameters).spot(row(prices))[1]) + 1).tolist()


WORKED_EXAMPLES = [
    ("100 60 60 60 60 60 110", 5, 0.8, [2, 3, 4, 5, 6]),
    ("100 60 60 60 90 60 110", 5, 0.8, [2, 3, 4, 5, 6]),
    ("100 60 60 60 90 60 110", 5, 0.7, [2, 3, 4, 6]),
    ("100 60 60 60 90 60 110", 4, 0.8, []),
    ("100 60 60 60 90 88 110", 5, 0.7, [2, 3, 4]),
    ("100 60 - 60 90 60 110", 5, 0.7, [2, 3, 4, 6]),
    ("100 60 60 60 90 60 -", 5, 0.7, [2, 3, 4, 6, 7]),
    ("100 100 120 100 100 100 110", 5, 0.7, []),
]


@pytest.mark.parametrize(("prices", "longest", "recovery", "expected"), WORKED_EXAMPLES)
def test_worked_examples(prices, longest, recovery, expected):
    assert sale_weeks(prices, longest_weeks=longest, recovery=recovery, tolerance=0.03) == expected


@pytest.mark.parametrize(("prices", "longest", "recovery", "expected"), WORKED_EXAMPLES)
def test_daily_prices_are_judged_in_weeks(prices, longest, recovery, expected):
    _, sale = Spotter(13, longest, 0.03, recovery).spot(row(prices).repeat(7, axis=1), week=7)
    assert sale[0].tolist() == np.isin(np.arange(1, 8), expected).repeat(7).tolist()


def test_a_sale_keeps_the_regular_price_and_its_end_sets_the_next():
    regular, _ = Spotter(recovery=0.7).spot(row("100 60 60 90 60 110"))
    assert regular.tolist() == [[100, 100, 100, 90, 90, 110]]


def test_a_price_after_a_long_gap_is_regular():
    assert sale_weeks("100 - - 60 100", gap_weeks=3) == [4]
    assert sale_weeks("100 - - - 60 100", gap_weeks=3) == []


def test_a_drop_of_just_the_tolerance_is_regular():
    assert sale_weeks("100 98 100") == []
    assert sale_weeks("100 97.9 100") == [2]


def one_price_at_a_time(prices, longest=3, recovery=0.5):
    regular, sale = [prices[0]], [False]
    while (now := len(regular)) < len(prices):
        price, latest, length = prices[now], regular[-1], 0
        if price < 0.98 * latest and not (now > 1 and price == regular[-2]):
            ends = (
                k
                for k in range(now + 1, len(prices))
                if latest - prices[k] <= (1 - recovery) * (latest - price)
            )
            length = next(ends, len(prices)) - now
        if 0 < length <= longest:
            regular, sale = regular + [latest] * length, sale + [True] * length
        if len(regular) < len(prices):
            regular, sale = [*regular, prices[len(regular)]], [*sale, False]
    return regular, sale


@given(st.lists(st.lists(st.sampled_from([60, 70, 80, 99, 100]), min_size=14, max_size=14), min_size=1))
def test_all_items_at_once_agree_with_the_plain_rules(prices):
    regular, sale = Spotter(longest_weeks=3, recovery=0.5).spot(np.array(prices, np.float32))
    assert list(zip(regular.tolist(), sale.tolist(), strict=True)) == [one_price_at_a_time(p) for p in prices]


def test_calibration_reaches_long_flagged_sales_but_no_longer_ones():
    price = np.full((1, 70), 10, np.float32)
    price[0, 5:14] = price[0, 20:29] = price[0, 40:56] = 7
    flags = (price < 10) * (np.arange(70) < 30) * 1.0
    assert not Spotter().spot(price)[1].any()
    spotter = calibrate(price, flags)
    assert spotter.longest_weeks == 9
    assert np.array_equal(spotter.spot(price)[1], flags > 0)


def test_calibration_with_no_flags_keeps_the_defaults():
    assert calibrate(row("10 8 10"), np.zeros((1, 3))) == Spotter()


def test_calibration_judges_depth_by_the_first_period():
    """The flagged sale opens at 20% off and deepens. An unflagged one at 25% off is thus no shallower."""
    price = np.full((1, 40), 10, np.float32)
    price[0, 5:14], price[0, 5], price[0, 20:22] = 4, 8, 7.5
    flags = (price < 10) * (np.arange(40) < 15) * 1.0
    assert calibrate(price, flags).longest_weeks == 9
    price[0, 20:22] = 9
    assert calibrate(price, flags).longest_weeks < 9
