import pytest

from forecasting import tables
from forecasting.evaluation.review import review_week
from forecasting.ordering import Flag, items_to_count
from tests.ordering.shops import Shop, day, table

TERMS = {"price": 3, "cost": 2}


def test_the_counts_that_could_change_the_order_most_come_first():
    shop = Shop.selling(dict.fromkeys("ABCDEF", 10) | {"G": 1}).with_terms(**TERMS)
    shop = shop.with_stock(30, 0, "A").with_stock(900, -7, "B").with_stock(100, -7, "C")
    shop = shop.with_terms("D", shelf_life_days=1).with_terms("E", do_not_order=1)
    listed = items_to_count(shop.plan())
    assert listed.sku.tolist()[0] == "F" and set(listed.sku) == {"F", "G", "C"}
    assert items_to_count(shop.plan(), most=1).reason.tolist() == [
        "It has never been counted, and much depends on it."
    ]
    assert items_to_count(shop.placing().plan()).empty


def test_an_uncertain_shelf_gets_more_spare_than_a_counted_one():
    shop = Shop.selling(10).with_terms(**TERMS)
    believed = shop.with_stock(300, -28).line()
    assert believed.estimated and believed.stock_low < believed.stock < 20
    assert believed.order > shop.with_stock(believed.stock).line().order


@pytest.mark.parametrize(("count", "queried"), [(0, True), (110, False), (150, False), (1300, True)])
def test_a_wildly_unlikely_count_is_queried(count, queried):
    shop = Shop.selling(10).with_terms(**TERMS).with_stock(200, -7)
    before, after = shop.line(), shop.recounted(count, 0).line()
    assert (not before.least_count <= count <= before.most_count) == queried
    assert bool(after["flags"] & Flag.RECOUNT) == after.look == queried


def test_a_barcode_is_no_count_even_of_an_item_never_counted():
    assert 500 < Shop.selling(10).line().most_count < 40_000_000


def test_recorded_waste_comes_off_the_stock():
    shop = Shop.selling(10).with_stock(100, -3)
    wasted = shop.with_records(waste=table(tables.WASTE, [{"sku": "A", "units": 25, "date": day(0)}]))
    assert wasted.line().stock == shop.line().stock - 25


def test_an_order_that_was_sent_but_never_marked_is_believed_once_it_sells():
    sent = table(tables.DELIVERIES, [{"sku": "A", "units": 100, "due": day(-6), "status": "unconfirmed"}])
    shop = Shop.selling(10).with_stock(10, -7).with_records(unconfirmed=sent)
    assert shop.line().stock == pytest.approx(40, abs=2) and shop.line()["flags"] == 0
    assert shop.unsold_for(6).line().stock == 0


def test_the_review_names_what_ran_out_piles_up_or_expires_and_scores_the_managers_figures():
    shop = Shop.selling(dict.fromkeys("ABCD", 10)).with_terms(**TERMS).with_terms("C", shelf_life_days=10)
    shop = shop.with_stock(2000, sku="B")
    for sku, ordered, suggested in (("A", 40, 80), ("C", 150, 150), ("D", 72, 60)):
        line = {
            "sku": sku,
            "units": ordered,
            "ordered": ordered,
            "suggested": suggested,
            "status": "received",
        }
        shop = shop.with_stock(0, -7, sku)._adding(
            "deliveries", tables.DELIVERIES, [line | {"due": day(-7), "placed": day(-7)}]
        )
    shop = shop.unsold_for(3, "A")
    review = review_week(shop.records, shop.history, shop.plan(), None)
    assert review.ran_out.sku[0] == "A" and review.ran_out.margin[0] == pytest.approx(32, abs=4)
    assert review.piling_up[["sku", "value"]].to_numpy().tolist() == [["B", 4000]]
    assert review.expiring.sku.tolist() == ["C"] and review.expiring.expiring[0] == pytest.approx(50, abs=2)
    gains = review.own_quantities.set_index("sku").gain
    assert gains.to_dict() == {"A": pytest.approx(-32, abs=4), "D": pytest.approx(11, abs=1.5)}
