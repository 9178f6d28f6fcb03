"""The purchase order. It shows nothing internal: no selling prices, stock, forecasts or reasons."""

import zlib
from collections.abc import Collection
from contextlib import AbstractContextManager

import numpy as np
import pandas as pd

from forecasting.i18n import in_language, language, tr, tr_count, tr_in, tr_later
from forecasting.i18n.formats import number, weekday_name
from forecasting.ordering import OrderPlan
from forecasting.sheets.model import (
    Column,
    Sheet,
    banner_for,
    cells,
    known_facts,
    paper_for,
    text_column,
    total_row,
)
from forecasting.shop.records import Records

NO_SUPPLIER = tr_later("No supplier set")
_MOST_DAY_COLUMNS = 7
_LONG_SHEET = 30  # lines

# Each is a supplier's name, for all stores, or a (store, supplier) pair.
Suppliers = Collection[str | tuple[str, str]]


def order_sheets(plan: OrderPlan, suppliers: Suppliers | None = None, note: str = "") -> list[Sheet]:
    """A sheet for each store and supplier with something to order, those due today first."""
    summary = plan.suppliers[plan.suppliers["lines"] > 0]
    lines = plan.lines[plan.lines["order"] > 0].groupby(["store", "supplier"])
    return [
        _order_sheet(plan, lines.get_group((order.store, order.supplier)), note)
        for order in summary[are_chosen(summary, suppliers)].itertuples()
    ]


def are_chosen(table: pd.DataFrame, suppliers: Suppliers | None) -> np.ndarray:
    if suppliers is None:
        return np.ones(len(table), dtype=bool)
    chosen, pairs = set(suppliers), zip(table["store"].tolist(), table["supplier"].tolist(), strict=True)
    return np.array([pair in chosen or pair[1] in chosen for pair in pairs], dtype=bool)


def sort_by(lines: pd.DataFrame, *texts: str) -> pd.DataFrame:
    """By the alphabet, with blanks last."""
    return lines.sort_values(
        list(texts), key=lambda text: text.str.casefold().mask(text == ""), ignore_index=True
    )


def in_language_of(records: Records, supplier: str) -> AbstractContextManager[None]:
    return in_language(records.supplier(supplier)["language"] or language())


def order_number(
    records: Records, store: str, supplier: str, day: pd.Timestamp, order_id: int | None = None
) -> str:
    """The day, three digits for the store and supplier, and a count if it is not that day's first order.

    It is known before the order is placed, and is the same afterwards.
    """
    orders = records.deliveries
    same = (orders["placed"] == day) & (orders["store"] == store) & (orders["supplier"] == supplier)
    earlier = orders["order_id"][same & (orders["order_id"] < (order_id or np.inf))].nunique()
    digits = zlib.crc32(f"{store}/{supplier}".encode(errors="replace")) % 1000
    return f"{day:%y%m%d}-{digits:03}" + f"-{earlier + 1}" * bool(earlier)


def purchase_order(
    records: Records,
    lines: pd.DataFrame,
    number: str,
    day: pd.Timestamp,
    middle: list[Column],
    notes: list[str],
    last: tuple[Column, ...] = (),
) -> Sheet:
    """Of one store's and supplier's `lines`. `middle` columns stand before the quantities."""
    store, supplier, settings = lines["store"].iloc[0], lines["supplier"].iloc[0], records.settings
    details, is_chain = records.supplier(supplier), records.covered["store"].nunique() > 1
    # "22 packs" of an item whose pack we do not know could bring 22 cases.
    loose = (lines["weighed"] & (lines["pack"] < 0.11)) | (lines["pack"].fillna(1) == 1)
    lines = lines.assign(packs=lines["packs"].mask(loose), pack=lines["pack"].mask(loose))
    columns = [*_code_columns(lines), text_column("name", tr("Item"), lines)]
    if lines["unit"].nunique() > 1 or (lines["weighed"].any() and (lines["unit"] != "").any()):
        columns.append(text_column("unit", tr("Unit"), lines, widest=9))
    if lines["arrival"].nunique() > 1:
        columns.append(Column("arrival", tr("Deliver on"), "date", 14))
    columns += [*middle, *_quantity_columns(lines), *last]
    first = lines["arrival"].min()
    facts = {
        tr("Order number"): number,
        tr("Order date"): day,
        tr("Deliver on") if first == lines["arrival"].max() and not middle else tr("Deliver from"): first,
        tr("Account"): details["account"],
        tr("Attention of"): details["contact"],
        tr("Shop"): settings.shop_name,
        tr("Store"): store,
        # The shop has one address, which would send a branch's goods astray.
        tr("Deliver to"): "" if is_chain else ", ".join(settings.address.splitlines()),
        tr("Phone"): settings.phone,
    }
    name, summed = (
        supplier or tr_in("document", "Order"),
        ["packs", "order", "value", *(each.key for each in middle)],
    )
    return Sheet(
        name=f"{store} - {name}" if store and is_chain else name,
        title=tr("Order to {supplier}", supplier=supplier) if supplier else name,
        facts=known_facts(facts),
        columns=columns,
        rows=cells(lines, columns),
        totals=total_row(lines, columns, _total_label(lines), summed),
        notes=[note for note in (*notes, details["note"]) if note.strip()],
        banner=banner_for(settings),
        paper=paper_for(settings),
    )


def _order_sheet(plan: OrderPlan, lines: pd.DataFrame, note: str) -> Sheet:
    store, supplier = lines["store"].iloc[0], lines["supplier"].iloc[0]
    with in_language_of(plan.records, supplier):
        lines, days = _with_days(sort_by(lines, "name"), plan.daily)
        if lines["lead_assumed"].all():
            lines = lines.assign(arrival=pd.Series(pd.NaT, lines.index, lines["arrival"].dtype))
        notes = [tr("Under each day stand the units to deliver fresh for that day.")] * bool(days)
        number = order_number(plan.records, store, supplier, plan.order_date)
        return purchase_order(plan.records, lines, number, plan.order_date, days, [*notes, note])


def _code_columns(lines: pd.DataFrame) -> list[Column]:
    """Their own codes; barcodes where those are lacking; ours only if there is nothing else to go by."""
    uncoded = lines["supplier_code"] == ""
    columns = [text_column("supplier_code", tr("Your code"), lines, widest=24)] * (not uncoded.all())
    if (uncoded & (lines["barcode"] != "")).any():
        columns.append(text_column("barcode", tr("Barcode"), lines, widest=24))
    if not columns and (lines["sku"] != lines["name"].str.partition("\n")[0]).any():
        columns.append(text_column("sku", tr("Our code"), lines, widest=24))
    return columns


def _quantity_columns(lines: pd.DataFrame) -> list[Column]:
    """Packs where any is more than one unit, the order, and money where any cost is known."""
    columns = []
    if (lines["pack"].fillna(1) != 1).any():
        columns += [
            Column("pack", tr("Pack size"), "quantity", 8),
            Column("packs", tr("Packs"), "quantity", 9, bold=True),
        ]
    columns.append(Column("order", tr("Order (units)"), "quantity", 10, bold=True))
    if lines["cost"].notna().any():
        columns += [Column("cost", tr("Unit cost"), "money", 11), Column("value", tr("Value"), "money", 13)]
    return columns


def _total_label(lines: pd.DataFrame) -> str:
    unpriced = int(lines["cost"].isna().sum())
    if 0 < unpriced < len(lines):
        return tr_count(
            "Total; the value leaves out {count} line with no cost",
            "Total; the value leaves out {count} lines with no cost",
            unpriced,
        )
    return tr_count("Total, {count} line", "Total, {count} lines", len(lines))


def _with_days(lines: pd.DataFrame, daily: pd.DataFrame) -> tuple[pd.DataFrame, list[Column]]:
    """A column for each day of one-day goods. Where those would be too many or mostly empty, the days
    stand under the item's name.
    """
    if (lines["by_day"] == "").all():
        return lines, []
    days = daily[daily["row"].isin(lines["row"])].pivot(index="row", columns="date", values="order")
    if days.shape[1] > _MOST_DAY_COLUMNS or len(lines) - len(days) > max(_LONG_SHEET, len(days)):
        named = lines["name"] + "\n(" + lines["row"].map(describe_each_day(daily, lines)) + ")"
        return lines.assign(name=named.where(lines["by_day"] != "", lines["name"])), []
    columns = [
        Column(f"day{at}", f"{weekday_name(day.weekday())} {day.day}", "quantity", 8)
        for at, day in enumerate(days.columns)
    ]
    return lines.join(days.set_axis([column.key for column in columns], axis=1), on="row"), columns


def describe_each_day(daily: pd.DataFrame, lines: pd.DataFrame) -> pd.Series:
    """By row, as "Mon 12, Tue 10", in the language of the page."""
    days = daily[daily["row"].isin(lines["row"][lines["by_day"] != ""])]
    texts = [
        f"{weekday_name(day.weekday())} {number(units)}"
        for day, units in zip(days["date"], days["order"], strict=True)
    ]
    return pd.Series(texts, days["row"], dtype="str").groupby("row").agg(", ".join)
