from dataclasses import replace
from datetime import datetime

import pandas as pd
import pytest

from forecasting import shop as shops
from forecasting import tables
from forecasting.errors import InputError
from forecasting.shop import Match
from forecasting.shop.terms import terms_with
from forecasting.tills import Question, Reading
from tests.shop.readings import day, product_list, table

NAMES = {"oil": "Olive Oil 500 ml", "jam": "Plum Jam 340 g", "tea": "Green Tea x40"}


def their_file(kind, supplier, **columns):
    return Reading(
        f"{kind}.csv", kind, supplier_lines=table(tables.SUPPLIER_LINES, supplier=supplier, **columns)
    )


def listed(**columns):
    """As the importer gives a product list that names suppliers."""
    reading = product_list(**columns)
    return replace(reading, offers=tables.conform(reading.products, tables.OFFERS))


def terms(shop, sku, *names):
    item = shop.load().products.set_index("sku").loc[sku]
    return [None if pd.isna(item[name]) else item[name] for name in ("supplier", *names)]


@pytest.fixture
def grocer(shop):
    shops.add_imports(shop, [product_list(sku=list(NAMES), name=list(NAMES.values()), price=3)])
    return shop


def test_a_price_list_sets_costs_packs_and_codes_and_adds_no_items(grocer):
    names = ["OIL OLIVE 6x500ml", "PLUM JAM 1kg", "BLEACH 1L"]
    prices = their_file(
        "price_list", "Ash", supplier_code=["01", "02", "03"], name=names, cost=[2, 1, 1], pack=6
    )
    (first,) = shops.add_imports(grocer, [prices])
    assert terms(grocer, "oil", "supplier_code", "cost", "pack", "price") == ["Ash", "01", 2, 6, 3]
    assert terms(grocer, "jam", "cost") == ["", None]
    assert len(grocer.load().products) == 3 and grocer.load().stock.empty
    review = shops.review_lines(grocer, first.id)
    assert review[["sku", "match", "taken"]].to_numpy().tolist() == [
        ["oil", Match.NAME, True], ["jam", Match.OTHER_SIZE, False], ["", Match.NONE, False],
    ]  # fmt: skip

    shops.set_matches(grocer, {("Ash", "02"): "jam"})
    unsigned = their_file("price_list", "", supplier_code=["01", "02"], name=["a", "b"], cost=[2, 1.25])
    (second,) = shops.add_imports(grocer, [unsigned])
    assert "1 cost changed: Plum Jam 340 g 1 → 1.25." in second.notes
    assert shops.review_lines(grocer, second.id)["before"].fillna(0).tolist() == [0, 1]
    assert terms(grocer, "jam", "cost") == ["Ash", 1.25]
    shops.undo_import(grocer, second.id)
    assert terms(grocer, "jam", "cost") == ["Ash", 1]
    with pytest.raises(Question, match="which supplier"):
        shops.add_imports(grocer, [their_file("price_list", "", name=["Olive Oil 500 ml"], cost=1)])


def test_the_terms_of_two_suppliers_never_mix(grocer):
    shops.add_imports(grocer, [listed(sku=["oil"], supplier="Far", cost=1.6, pack=48, min_order=480)])
    shops.set_product_fields(grocer, {"oil": {"lead_days": 14}})
    shops.add_imports(grocer, [listed(sku=["oil"], supplier="Near", cost=2)])
    shown = ("cost", "pack", "min_order", "lead_days")
    assert terms(grocer, "oil", *shown) == ["Near", 2, None, None, None]
    shops.add_imports(grocer, [their_file("price_list", "far", name=[NAMES["oil"]], cost=1.5)])
    assert terms(grocer, "oil", *shown) == ["Near", 2, None, None, None]

    shops.move_line(grocer, "oil", "Far")
    assert terms(grocer, "oil", *shown) == ["Far", 1.5, 48, 480, 14]
    shops.place_order(grocer, "Far", pd.DataFrame({"sku": ["oil"], "units": 480, "due": day(14)}), day(0))
    assert terms(grocer, "oil", "cost") == ["Near", 2]
    assert terms_with(grocer.load(), ["oil"], "Far")["cost"].tolist() == [1.5]


def test_terms_that_named_no_supplier_stay_with_the_one_that_the_item_had(grocer):
    shops.add_imports(grocer, [product_list(sku=["oil"], cost=1.6, min_order=480)])
    seen = []
    for supplier in ("Far", "Near", "Far"):
        shops.set_product_fields(grocer, {"oil": {"supplier": supplier}})
        seen.append(terms(grocer, "oil", "cost", "min_order"))
    assert seen == [["Far", 1.6, 480], ["Near", None, None], ["Far", 1.6, 480]]


def test_merging_suppliers_takes_everything_along_and_can_be_taken_back(grocer):
    shops.add_imports(grocer, [listed(sku=["oil", "jam"], supplier=["Ash", "ASH Ltd"], cost=[2, 1])])
    shops.set_supplier(grocer, "Ash", {"email": "old@ash.example", "account": "17"})
    shops.set_supplier(grocer, "ASH Ltd", {"email": "new@ash.example", "account": ""})
    shops.set_group_terms(grocer, "supplier", {"Ash": {"lead_days": 2}})
    shops.place_order(grocer, "Ash", pd.DataFrame({"sku": ["oil"], "units": 6, "due": day(2)}), day(0))
    go_back = shops.keep_entries(grocer)
    shops.rename_supplier(grocer, "Ash", "ASH Ltd")
    shops.add_imports(grocer, [their_file("price_list", "Ash", name=[NAMES["oil"]], cost=2.2)])
    records = grocer.load()
    assert records.supplier_names == records.deliveries["supplier"].tolist() == ["ASH Ltd"]
    assert [records.supplier("ASH Ltd")[name] for name in ("email", "account")] == ["new@ash.example", "17"]
    assert records.group_terms[["name", "lead_days"]].to_numpy().tolist() == [["ASH Ltd", 2]]
    assert terms(grocer, "oil", "cost") == ["ASH Ltd", 2.2]
    with pytest.raises(InputError, match="earlier name"):
        shops.set_supplier(grocer, "Ash", {})
    go_back()
    assert grocer.load().supplier_names == ["Ash", "ASH Ltd"]


def came(shop):
    lines = shop.load().deliveries.fillna({"ordered": -1})
    return {
        (line.sku, (line.due - day(0)).days): (line.status, line.ordered, line.units)
        for line in lines.itertuples()
    }


def test_a_delivery_note_settles_its_order_and_shows_what_came_short(grocer):
    for placed in (0, 3):
        lines = pd.DataFrame({"sku": ["oil", "jam"], "units": [12, 6], "due": day(placed + 2)})
        shops.place_order(grocer, "Ash", lines, day(placed))
    before = came(grocer)
    note = their_file("delivery", "Ash", name=[NAMES["oil"], NAMES["tea"], "Mystery"], delivered=[9, 4, 1])
    added = shops.add_imports(grocer, [note, note], now=datetime(2025, 3, 6))
    later = {key: line for key, line in before.items() if key[1] == 5}
    settled = {("oil", 3): ("received", 12, 9), ("tea", 3): ("received", 0, 4)}
    assert came(grocer) == later | settled | {("jam", 2): ("open", 6, 6)}
    shops.set_matches(grocer, {("Ash", "Mystery"): ""})
    assert came(grocer) == later | settled | {("jam", 3): ("received", 6, 0)}
    assert grocer.load().sales.empty
    for entry in added:
        shops.undo_import(grocer, entry.id)
    assert came(grocer) == before


def test_purchases_that_match_no_order_are_goods_received(grocer):
    shops.place_order(grocer, "Elm", pd.DataFrame({"sku": ["oil"], "units": 12, "due": day(2)}), day(0))
    history = their_file(
        "delivery", "Ash", name=NAMES["oil"], delivered=[6, 5], cost=[2.5, 2], date=[day(2), day(-9)]
    )
    shops.add_imports(grocer, [history])
    lines = grocer.load().deliveries
    assert lines[["supplier", "status", "units"]].to_numpy().tolist() == [
        ["Elm", "open", 12], ["Ash", "received", 5], ["Ash", "received", 6],
    ]  # fmt: skip
    assert terms(grocer, "oil", "cost") == ["Ash", 2.5]


@pytest.mark.parametrize(("delivered_on", "cost"), [(-30, 2), (1, 1.5)])
def test_only_a_delivery_since_the_price_list_changes_its_cost(grocer, delivered_on, cost):
    prices = their_file("price_list", "Ash", name=[NAMES["oil"]], cost=2)
    shops.add_imports(grocer, [prices], now=datetime(2025, 3, 3))
    note = their_file("delivery", "Ash", name=[NAMES["oil"]], cost=1.5, delivered=6, date=day(delivered_on))
    (added,) = shops.add_imports(grocer, [note], now=datetime(2025, 3, 5))
    assert terms(grocer, "oil", "cost") == ["Ash", cost]
    is_shown = shops.review_lines(grocer, added.id)["before"].notna().any()
    assert is_shown == any("cost changed" in said for said in added.notes) == (cost != 2)
