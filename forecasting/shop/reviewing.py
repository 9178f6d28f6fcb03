"""Going through a supplier's file that is in the shop, and remembering the manager's word on its lines."""

from collections.abc import Mapping

import pandas as pd

from forecasting.shop.loading import load_catalogue, range_of
from forecasting.shop.matching import Match, match_lines
from forecasting.shop.notes import labels_of
from forecasting.shop.shop_file import Shop
from forecasting.shop.supplier_files import SMALLEST_CHANGE


def review_lines(shop: Shop, import_id: int) -> pd.DataFrame:
    """The file's distinct lines, with our `sku`, its name as `item`, and the `match`.

    `taken` marks those that count, and `before` is the cost that the file changed, if it did.
    """
    with shop.reading() as db:
        catalogue = load_catalogue(db, shop.merged_imports(db))
    known, products = range_of(catalogue), catalogue.products
    lines = catalogue.lines[catalogue.lines["rank"] == import_id]
    delivered = lines.groupby(["supplier", "key"])["delivered"].transform("sum", min_count=1)
    lines = lines.assign(delivered=delivered).drop_duplicates(["supplier", "key"], keep="last")
    lines = lines.assign(taken=lines["sku"] != "", match=0).reset_index(drop=True)
    for supplier, own in lines.groupby("supplier"):
        remembered = known.remembered(supplier) | dict(own.loc[own["taken"], ["key", "sku"]].to_numpy())
        lines.loc[own.index, ["sku", "match"]] = match_lines(own, products, remembered).set_axis(own.index)
    entries = catalogue.entries
    costs = entries[(entries["field"] == "cost") & (entries["rank"] < import_id)].sort_values("rank")
    costs = costs.drop_duplicates(["sku", "supplier"], keep="last")[["sku", "supplier", "value"]]
    before = lines[["sku", "supplier"]].merge(costs, how="left")["value"].astype(float)
    return lines.assign(
        item=lines["sku"].map(labels_of(products).set_axis(products["sku"])).fillna("").astype("str"),
        taken=(lines["sku"] != "") & (lines["match"] >= Match.NAME),
        before=before.where((lines["cost"] / before - 1).abs() > SMALLEST_CHANGE),
    )


def set_matches(shop: Shop, matches: Mapping[tuple[str, str], str]) -> None:
    """By supplier and key: our sku, or "" for goods that are not ours. It holds for all their files."""
    with shop.writing() as change:
        lines = load_catalogue(change.db, shop.merged_imports(change.db)).lines
        change.db.executemany(
            "INSERT OR REPLACE INTO matches VALUES (?, ?, ?)", [(*line, sku) for line, sku in matches.items()]
        )
        dated = lines[lines["date"].notna() & lines["key"].isin([key for _, key in matches])]
        change.alters_shelf_on(dated["date"].unique())
