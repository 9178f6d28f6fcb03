from dataclasses import replace

import pandas as pd
import pytest

from forecasting import tables
from forecasting.demand import Status
from forecasting.evaluation.review import review_week
from tests.ordering.shops import Shop, day, table


def test_ordering_less_than_was_sold_earns_no_credit():
    shop = Shop.selling(10).with_terms(price=3, cost=2, shelf_life_days=1)
    line = {"sku": "A", "units": 2, "ordered": 2, "suggested": 10, "status": "received"}
    shop = shop.with_records(
        deliveries=table(tables.DELIVERIES, [line | {"due": day(-3), "placed": day(-4)}])
    )
    review = review_week(shop.records, shop.history, shop.plan(), None)
    assert review.own_quantities.gain.tolist() == pytest.approx([-8])


def test_a_day_on_which_the_shop_was_closed_is_not_expected_to_have_sold():
    shop = Shop.selling(10)
    status = shop.history.status.copy()
    status[:, -2] = Status.CLOSED
    items = pd.MultiIndex.from_frame(shop.history.items[["store", "sku"]])
    earlier = pd.DataFrame(10.0, items, shop.history.dates[-7:])
    review = review_week(shop.records, replace(shop.history, status=status), shop.plan(), earlier)
    assert review.sales.expected.tolist() == [60]
