"""What the manager should know about the order as a whole."""

from collections.abc import Iterator

import pandas as pd

from forecasting.demand.history import History
from forecasting.i18n import tr, tr_count
from forecasting.i18n.formats import day_name, full_date, percent
from forecasting.ordering.costs import USUAL_SERVICE_LEVEL
from forecasting.ordering.flags import Flag
from forecasting.shop.notes import some_of
from forecasting.shop.records import Records
from forecasting.shop.terms import unusable_terms

_FRESH_DAYS = 3


def record_notes(records: Records, history: History, today: int) -> tuple[str, ...]:
    """`today` is in days from the history's end."""
    notes = []
    last_day = full_date(history.end - pd.Timedelta(days=1))
    if today > _FRESH_DAYS:
        notes.append(
            tr_count(
                "The sales end on {day}, {count} day before this order, so sales and stock since then are "
                "estimates. Import a newer export before you order.",
                "The sales end on {day}, {count} days before this order, so sales and stock since then are "
                "estimates. Import a newer export before you order.",
                today + 1,
                day=last_day,
            )
        )
    elif today < -history.step_days:
        notes.append(
            tr(
                "The order date is before the sales end on {day}, so the order is for the days after that.",
                day=last_day,
            )
        )
    notes += _overdue_orders(records.deliveries, history.end + pd.Timedelta(days=today))
    if len(history.stores) > 1 and "" not in history.stores:
        if (records.stock["store"] == "").any():
            notes.append(tr("Some stock counts name no store, so they are counted in full for every store."))
        if (records.deliveries["store"] == "").any():
            notes.append(
                tr("Some goods on order name no store, so they are counted in full for every store.")
            )
    if unusable := unusable_terms(records):
        notes.append(
            tr("These figures make no sense and were not used: {names}.", names=some_of(unusable, shown=3))
        )
    return tuple(notes)


def line_notes(lines: pd.DataFrame) -> Iterator[str]:
    lines = lines[~lines["do_not_order"]]

    def named(flag: Flag) -> str:
        return some_of(lines["name"][(lines["flags"] & flag) > 0], shown=3)

    if names := named(Flag.NO_MARGIN):
        yield tr(
            "The cost is at or above the price for {names}. "
            "Check that it is the cost of one unit, not of a pack.",
            names=names,
        )
    if names := named(Flag.RECOUNT):
        yield tr("Some stock is doubtful. Recount {names}.", names=names)
    if count := (lines["stock"].isna() & ~lines["one_day"]).sum():
        yield tr_count(
            "Stock is unknown for {count} item, so the order takes the shelf to be empty.",
            "Stock is unknown for {count} items, so the order takes the shelf to be empty.",
            count,
        )
    if count := lines["rhythm_assumed"].sum():
        yield tr_count(
            "Order days are unknown for {count} item, so the order covers one week.",
            "Order days are unknown for {count} items, so the order covers one week.",
            count,
        )
    if count := lines["lead_assumed"].sum():
        yield tr_count(
            "The delivery time is unknown for {count} item, so the goods are taken to come at once.",
            "The delivery time is unknown for {count} items, so the goods are taken to come at once.",
            count,
        )
    keeps = lines["shelf_life_days"].isna()
    if count := (lines["margin_assumed"] & keeps).sum():
        yield tr_count(
            "Cost or price is unknown for {count} item. Unless you set a service level, the spare is enough "
            "for {share} of orders to last.",
            "Cost or price is unknown for {count} items. Unless you set a service level, the spare is enough "
            "for {share} of orders to last.",
            count,
            share=percent(USUAL_SERVICE_LEVEL),
        )
    if count := (lines["margin_assumed"] & ~keeps).sum():
        yield tr_count(
            "Cost or price is unknown for {count} item with a shelf life, so waste is "
            "taken to cost half the price.",
            "Cost or price is unknown for {count} items with a shelf life, so waste is "
            "taken to cost half the price.",
            count,
        )


def _overdue_orders(deliveries: pd.DataFrame, today: pd.Timestamp) -> list[str]:
    """Of imported lists. Our own orders are taken to have come on their day, which needs no note."""
    listed = deliveries[(deliveries["status"] == "open") & deliveries["placed"].isna()]
    late = listed[(listed["due"] < today) & (listed["units"] > 0)]
    if late.empty:
        return []
    return [
        tr_count(
            "Late: {count} line on order, due since {day}. The goods are still counted as on the way.",
            "Late: {count} lines on order, due since {day}. The goods are still counted as on the way.",
            len(late),
            day=day_name(late["due"].min()),
        )
    ]
