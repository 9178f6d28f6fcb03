"""Going through a supplier's file that is in the shop, and remembering the manager's word on its lines."""

from collections.abc import Mapping

import pandas as pd

from forecasting.shop.loading import load_catalogue, range_of
from forecasting.shop.matching import Match, match_lines
from forecasting.shop.notes import labels_of
from forecasting.shop.products import sold_lately
from forecasting.shop.shop_file import Shop
from forecasting.shop.supplier_files import SMALLEST_CHANGE


def review_lines(shop: Shop, import_id: int) -> pd.DataFrame:
    """The file's distinct lines, with our `sku`, its name as `item`, and the `match`.

    `counted` is the sku for which a line counts now, and `taken` marks the sure matches. `before` is the
    cost that the file changed, if it did.
    """
    with shop.reading() as db:
        merged = shop.merged_imports(db)
        catalogue = load_catalogue(db, merged)
    known, products, selling = (
        range_of(catalogue),
        catalogue.products,
        sold_lately(merged.records.sales).index,
    )
    lines = catalogue.lines[catalogue.lines["rank"] == import_id]
    delivered = lines.groupby(["supplier", "key"])["delivered"].transform("sum", min_count=1)
    lines = lines.assign(delivered=delivered).sort_values("date", kind="stable")
    lines = lines.drop_duplicates(["supplier", "key"], keep="last")
    lines = lines.assign(counted=lines["sku"], match=0).reset_index(drop=True)
    for supplier, own in lines.groupby("supplier"):
        remembered = known.remembered(supplier) | dict(
            own.loc[own["counted"] != "", ["key", "sku"]].to_numpy()
        )
        found = match_lines(own, products, remembered, selling).set_axis(own.index)
        # A line is remembered as soon as it is imported, but it is more telling to say how it was found.
        counted = own[own["counted"] != ""]
        fresh = match_lines(counted, products, {}, selling).set_axis(counted.index)
        same = fresh[(fresh["sku"] == found["sku"][fresh.index]) & (fresh["match"] >= Match.NAME)]
        found.loc[same.index, "match"] = same["match"]
        lines.loc[own.index, ["sku", "match"]] = found
    entries = catalogue.entries
    costs = entries[entries["field"] == "cost"]
    was_set = lines["sku"].isin(costs["sku"][costs["rank"] == import_id])
    costs = costs[costs["rank"] < import_id].sort_values("rank")
    costs = costs.drop_duplicates(["sku", "supplier"], keep="last")[["sku", "supplier", "value"]]
    before = lines[["sku", "supplier"]].merge(costs, how="left")["value"].astype(float)
    return lines.assign(
        item=lines["sku"].map(labels_of(products).set_axis(products["sku"])).astype("str").fillna(""),
        match=lines["match"].where(lines["sku"] != "", Match.NONE),
        taken=(lines["sku"] != "") & (lines["match"] >= Match.NAME),
        before=before.where(was_set & ((lines["cost"] / before - 1).abs() > SMALLEST_CHANGE)),
    )


def latest_price_list(shop: Shop, supplier: str) -> int | None:
    """The id of its import."""
    with shop.reading() as db:
        lines = load_catalogue(db, shop.merged_imports(db)).lines
    ranks = lines["rank"][(lines["supplier"] == supplier) & (lines["kind"] == "price_list")]
    return int(ranks.max()) if len(ranks) else None


def set_matches(shop: Shop, matches: Mapping[tuple[str, str], str]) -> None:
    """By supplier and key: our sku, or "" for goods that are not ours. It holds for all their files."""
    with shop.writing() as change:
        lines = load_catalogue(change.db, shop.merged_imports(change.db)).lines
        change.db.executemany(
            "INSERT OR REPLACE INTO matches VALUES (?, ?, ?)", [(*line, sku) for line, sku in matches.items()]
        )
        dated = lines[(lines["kind"] == "delivery") & lines["key"].isin([key for _, key in matches])]
        change.alters_shelf_on(dated["date"].unique())
