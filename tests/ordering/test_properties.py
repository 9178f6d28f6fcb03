"""Each example is a whole shop of random items, so a few examples try hundreds of lines."""

import re
from dataclasses import replace
from functools import cache

import numpy as np
import pandas as pd
import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st

from forecasting import tables
from tests.ordering.shops import Shop, day

SIZE = 200
SKUS = [f"{number:03}" for number in range(SIZE)]
shops = given(seed=st.integers(0, 10**6), today=st.sampled_from([-1, 0, 0, 3, 40]))
few = settings(max_examples=3, phases=[Phase.generate])  # a seed cannot be made simpler


@cache
def plain_shop():
    return Shop.selling(dict.fromkeys(SKUS, 3))


def random_shop(seed):
    random, shop = np.random.default_rng(seed), plain_shop()

    def pick(*values, size=SIZE):
        return random.choice(values, size)

    mean = pick(0, 0.02, 0.3, 1, 4, 60)[:, None] * random.uniform(0.3, 2, (SIZE, 28))
    forecast = replace(
        shop.forecast,
        mean=mean,
        noise=mean * pick(0.2, 1, 5)[:, None],
        drift=mean * pick(0, 0.1, 0.6)[:, None],
        weighed=random.random(SIZE) < 0.2,
    )
    products = shop.records.products.assign(
        price=random.uniform(0.8, 4, SIZE),
        cost=1.0,
        pack=np.where(forecast.weighed, pick(np.nan, 0.25, 5), pick(np.nan, 6, 24)),
        min_order=pick(np.nan, np.nan, 10),
        lead_days=pick(0.0, 1, 3, 14),
        order_every_days=pick(1.0, 3, 7, 14),
        order_days=pick("", "", "Mon Thu"),
        shelf_life_days=pick(np.nan, np.nan, 1, 2, 7, 10, 30),
        holding_cost=pick(np.nan, 0, 0.2),
        salvage=pick(np.nan, 0.5, 1.5),
        service_level=pick(np.nan, np.nan, np.nan, 0.3, 0.99),
        min_display=pick(np.nan, np.nan, np.nan, 4),
    )
    counts = (mean[:, 0] * random.uniform(-2, 20, SIZE)).round(2)
    stock = pd.DataFrame({"sku": SKUS, "stock": np.where(forecast.weighed, counts, counts.round())})
    stock["date"] = pick(pd.NaT, day(0), day(-4))
    of = random.integers(0, SIZE, 2 * SIZE)
    deliveries = pd.DataFrame(
        {
            "sku": np.array(SKUS)[of],
            "units": np.ceil(mean[of, 0] * random.uniform(0, 8, len(of))),
            "due": [day(due) for due in random.integers(-5, 20, len(of))],
            "status": pick("open", "open", "cancelled", size=len(of)),
        }
    )
    return replace(shop, forecast=forecast).with_records(
        products=tables.conform(products, tables.PRODUCTS),
        stock=tables.conform(stock[random.random(SIZE) < 0.8], tables.STOCK),
        deliveries=tables.conform(deliveries, tables.DELIVERIES),
    )


@few
@shops
def test_orders_are_whole_packs_never_negative_and_next_to_the_need(seed, today):
    plan = random_shop(seed).plan(today)
    lines = plan.lines
    assert (lines.order >= 0).all() and (lines.order > 0).any()
    assert np.allclose(lines.order / lines.pack, (lines.order / lines.pack).round())
    assert ((lines.order == 0) | (lines.order >= lines.smallest_order)).all()
    assert (lines.order[lines.need == 0] == 0).all()
    whole = lines[~lines.one_day]
    assert ((whole.order - whole.need).abs() < whole.smallest_order + 1e-9).all()
    days = plan.daily.groupby("row").order.sum()
    assert np.allclose(days, lines.set_index("row").order[days.index])


@few
@shops
def test_more_stock_never_orders_more(seed, today):
    shop = random_shop(seed)
    stock = shop.records.stock.assign(date=pd.NaT).astype({"date": tables.DATE})
    orders = [
        shop.with_records(stock=stock.assign(stock=stock.stock + extra)).plan(today).lines.order
        for extra in (0, 1, 7, 100)
    ]
    assert (np.diff(orders, axis=0) <= 0).all() and (orders[-1] < orders[0]).any()


@few
@shops
def test_the_rule_on_paper_gives_the_order_that_typing_the_count_gives(seed, today):
    shop = random_shop(seed)
    paper = shop.plan(today).lines.query("not one_day")
    counts = (
        paper.fill_up.clip(lower=2) * np.random.default_rng(seed).choice([0, 0.3, 0.9, 1, 3], len(paper))
    ).round()
    typed = tables.conform(pd.DataFrame({"sku": paper.sku, "stock": counts}), tables.COUNTS)
    lines = shop.with_records(stock=typed).plan(today).lines.query("not one_day")
    packs = np.ceil(((paper.fill_up - paper.on_order - counts) / paper.pack).round(6))
    wanted = np.maximum(packs * paper.pack, paper.smallest_order) * (counts < paper.reorder_below)
    assert np.allclose(wanted.clip(paper.least_order, paper.most_order), lines.order)
    assert lines.order.nunique() > 10


@few
@shops
def test_a_higher_margin_never_orders_less(seed, today):
    shop = random_shop(seed)
    products = shop.records.products
    orders = [
        shop.with_records(products=products.assign(price=products.price * dearer, cost=cost))
        .plan(today)
        .lines.order
        for dearer, cost in ((1, 1.5), (1, 1.0), (1.1, 1.0), (3, 1.0), (3, 0.2))
    ]
    assert (np.diff(orders, axis=0) >= 0).all() and (orders[-1] > orders[0]).any()


@few
@shops
def test_the_numbers_in_every_reason_add_up(seed, today):
    for line in random_shop(seed).plan(today).lines.itertuples():

        def total(pattern, reason=line.reason):
            return sum(
                map(float, re.findall(pattern.replace("#", r"(\d+(?:\.\d+)?)"), reason.replace(",", "")))
            )

        wanted = total("Expect #") + total("plus # spare") - total("less #") - total("too late for #")
        held = total("# in stock") + total("# on the way") - total("Of those #")
        assert total("need #") == pytest.approx(max(wanted - held, 0), abs=1e-6), line.reason
        assert total("need #") == pytest.approx(line.need) and wanted > -1e-6, line.reason
        if packs := total("so # packs? of"):
            assert packs * total("packs? of #") == pytest.approx(line.order), line.reason


@few
@shops
def test_nothing_is_ordered_again_on_the_day_that_it_was_placed(seed, today):
    assert not random_shop(seed).placing(today).plan(today).lines.order.any()


@few
@shops
def test_revising_some_lines_equals_planning_afresh(seed, today):
    shop = random_shop(seed)
    changed = (
        shop.with_stock(3, sku="007").with_edit(40, sku="011").with_terms("150", shelf_life_days=1, pack=2)
    )
    revised, fresh = changed.revise(shop.plan(today), [7, 11, 150]), changed.plan(today)
    pd.testing.assert_frame_equal(revised.lines, fresh.lines)
    pd.testing.assert_frame_equal(revised.daily, fresh.daily)
