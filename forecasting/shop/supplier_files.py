"""Fitting a price list or a delivery note to the shop: whose it is, and which of its lines are our items."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace

import pandas as pd

from forecasting import tables
from forecasting.i18n import tr, tr_count
from forecasting.i18n.formats import number
from forecasting.shop.matching import Match, match_lines
from forecasting.shop.notes import labels_of, some_of
from forecasting.tills import Choice, Question, Reading
from forecasting.tills.reading import supplier_keys

SMALLEST_CHANGE = 0.0005  # of a cost; less is rounding


@dataclass(frozen=True)
class Range:
    """What the shop buys, and from whom."""

    products: pd.DataFrame
    offers: pd.DataFrame
    lines: pd.DataFrame  # tables.LISTED_LINES
    spellings: Mapping[str, str]  # suppliers by their names in lower case, the earlier ones too

    def remembered(self, supplier: str) -> dict[str, str]:
        """Their key for an item -> its sku, or "" where the manager said that it is not ours."""
        offers = self.offers[(self.offers["supplier"] == supplier) & (self.offers["supplier_code"] != "")]
        lines = self.lines[self.lines["supplier"] == supplier]
        found, decided = lines[lines["sku"] != ""], lines[lines["decided"]]
        return {
            key: sku
            for table, column in ((found, "key"), (offers, "supplier_code"), (decided, "key"))
            for key, sku in zip(table[column].tolist(), table["sku"].tolist(), strict=True)
        }


def fit_supplier_file(reading: Reading, known: Range, selling: Collection[str]) -> Reading:
    """The reading with the `sku` of each sure match. Raises Question if it could be any supplier's."""
    lines = reading.supplier_lines
    names = lines["supplier"].map(lambda name: known.spellings.get(name.casefold(), name))
    lines = lines.assign(supplier=names.astype(tables.TEXT), key=supplier_keys(lines))
    if (lines["supplier"] == "").all() and known.spellings:
        lines["supplier"] = _whose(reading, lines, known, selling)
    for supplier, own in lines.groupby("supplier"):
        distinct = own.drop_duplicates("key", keep="last")
        found = match_lines(distinct, known.products, known.remembered(supplier), selling)
        sure = found["sku"].where(found["match"] >= Match.NAME, "").set_axis(distinct["key"])
        lines.loc[own.index, "sku"] = own["key"].map(sure)
    notes = (*reading.notes, *_remarks(reading.kind, lines, known))
    return replace(reading, supplier_lines=tables.conform(lines, tables.SUPPLIER_LINES), notes=notes)


def _whose(reading: Reading, lines: pd.DataFrame, known: Range, selling: Collection[str]) -> str:
    """The one supplier whose codes these mostly are; or, of a delivery, whose items they all are."""
    coded = lines.loc[lines["supplier_code"] != "", "key"].drop_duplicates()
    theirs = pd.concat(
        [known.lines[["supplier", "key"]], known.offers.rename(columns={"supplier_code": "key"})]
    )
    shared = theirs[theirs["key"].isin(coded)].groupby("supplier")["key"].nunique()
    owners = set(shared.index[shared > len(coded) / 2])
    if not owners and reading.kind == "delivery":
        found = match_lines(lines.drop_duplicates("key"), known.products, {}, selling)
        ours = known.products["sku"].isin(found["sku"][found["match"] >= Match.NAME])
        owners = set(known.products["supplier"][ours])
    if len(owners) == 1:
        return owners.pop()
    raise Question(
        reading.file_name,
        tr("It does not say which supplier it is from."),
        tr("Choose the supplier, or name a new one."),
        "supplier",
        tuple(Choice(name, name) for name in sorted(set(known.spellings.values()))),
    )


def _remarks(kind: str, lines: pd.DataFrame, known: Range) -> list[str]:
    lines = lines.sort_values("date", kind="stable").drop_duplicates(["supplier", "key"], keep="last")
    ours, others = lines[lines["sku"] != ""], lines[lines["sku"] == ""]
    remarks = [
        tr_count(
            "{count} line of {total} is surely one of your items. The rest count once you match them.",
            "{count} lines of {total} are surely your items. The rest count once you match them.",
            len(ours),
            total=len(lines),
        )
    ] * bool(len(others))
    if kind == "delivery" and len(others):
        names = some_of(others["name"].where(others["name"] != "", others["key"]))
        remarks.append(tr("These were delivered, but match none of your items: {names}.", names=names))
    both = ours.merge(
        known.offers[["sku", "supplier", "cost"]], on=["sku", "supplier"], suffixes=("", "_before")
    )
    known_since = known.lines.groupby(["sku", "supplier"])["date"].max().rename("since")
    both = both[~(both["date"] < both.join(known_since, on=["sku", "supplier"])["since"])]
    changed = both[(both["cost"] / both["cost_before"] - 1).abs() > SMALLEST_CHANGE]
    if len(changed):
        labels = changed["sku"].map(labels_of(known.products).set_axis(known.products["sku"]))
        costs = zip(labels, changed["cost_before"], changed["cost"], strict=True)
        said = some_of(f"{name} {number(old, 4)} → {number(new, 4)}" for name, old, new in costs)
        remarks.append(
            tr_count(
                "{count} cost changed: {costs}.", "{count} costs changed: {costs}.", len(changed), costs=said
            )
        )
    return remarks
