import pandas as pd
import pytest

from forecasting import tables
from forecasting.shop import Match, Records, near_duplicates
from forecasting.shop.matching import match_lines
from tests.shop.readings import table
from tests.shop.wholesaler import demo_products, price_list


@pytest.mark.parametrize("seed", [1, 2, 3])
def test_no_wrong_match_is_sure_and_most_right_ones_are_found(seed):
    products = demo_products()
    lines = price_list(products, seed)
    lines = lines.drop(columns="sku").join(match_lines(lines, products, {}))
    sure, ours = lines[lines["match"] >= Match.NAME], lines[lines["truth"] != ""]
    assert sure.loc[sure["sku"] != sure["truth"], "name"].tolist() == []
    assert len(sure) > 0.65 * len(ours)
    assert (ours["sku"] == ours["truth"]).mean() > 0.9


def match_one(ours, theirs, remembered=None):
    line = table(tables.SUPPLIER_LINES, **{name: [value] for name, value in theirs.items()}).assign(key="K")
    products = tables.conform(pd.DataFrame([{"sku": "12", **ours}]), tables.PRODUCTS)
    return Match(match_lines(line, products, remembered or {})["match"][0])


@pytest.mark.parametrize(
    ("ours", "theirs", "match"),
    [
        ({"name": "Tea", "barcode": "04000001"}, {"name": "Other", "barcode": "4000001"}, Match.BARCODE),
        ({"name": "Tea"}, {"name": "Tea green", "supplier_code": "12"}, Match.CODE),
        ({"name": "Tea"}, {"name": "Bleach", "supplier_code": "12"}, Match.NONE),
        ({"name": "Café 250 g"}, {"name": "CAFE 6x0,25kg", "pack": 6}, Match.NAME),
        ({"name": "Молоко 1 л"}, {"name": "молоко 1000мл"}, Match.NAME),
        ({"name": "Cola 330 ml"}, {"name": "Cola 500ml"}, Match.OTHER_SIZE),
        ({"name": "Cola 330 ml"}, {"name": "Cola 4x330ml"}, Match.ALIKE),
        ({"name": "Cola 330 ml", "price": 1}, {"name": "Cola 330ml", "cost": 12}, Match.ALIKE),
        ({"name": "Eggs x6"}, {"name": "Eggs x12", "pack": 12}, Match.ALIKE),
        ({"name": "Limeade 1 L"}, {"name": "Lime 1L"}, Match.ALIKE),
        ({"name": "Milk chocolate"}, {"name": "Chocolate milk"}, Match.ALIKE),
        ({"name": "Sun Cream SPF 30"}, {"name": "Sun Cream SPF 50"}, Match.ALIKE),
    ],
)
def test_a_match_is_sure_only_if_nothing_is_left_unexplained(ours, theirs, match):
    assert match_one(ours, theirs) == match


def test_a_slip_of_the_finger_is_a_duplicate_and_no_two_demo_items_are():
    names = ["Dal Makhani", "DAL MAKAHNI", "Dal Makhani 500 g", "Pear", "Peas"]
    products = pd.concat([demo_products(), table(tables.PRODUCTS, sku=names)], ignore_index=True)
    found = near_duplicates(Records(products=products[products["name"] != "Pears (kg)"]))
    assert found.to_numpy().tolist() == [["Dal Makhani", "DAL MAKAHNI"]]


@pytest.mark.parametrize(
    ("selling", "suppliers", "match"),
    [(["new"], ["Ash", ""], Match.NAME), (["old", "new"], ["Elm", "Ash"], Match.NAME), ([], "", Match.ALIKE)],
)
def test_of_two_items_of_one_name_the_line_is_the_one_that_sells_or_is_theirs(selling, suppliers, match):
    products = table(tables.PRODUCTS, sku=["old", "new"], name="Goji berries", supplier=suppliers)
    line = table(tables.SUPPLIER_LINES, name=["GOJI BERRIES"], supplier="Ash").assign(key="K")
    found = match_lines(line, products, {}, selling).iloc[0]
    assert found["match"] == match and (found["sku"] == "new" or not selling)
    alike = match_lines(line.assign(name="GOJI BERRIES DRIED"), products, {}, selling).iloc[0]
    assert alike.tolist() == [found["sku"], Match.ALIKE]
