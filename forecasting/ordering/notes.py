"""What the manager should know about the order as a whole."""

import pandas as pd

from forecasting.demand.history import History
from forecasting.ordering.attention import Flag
from forecasting.ordering.costs import USUAL_SERVICE_LEVEL
from forecasting.ordering.wording import counted, day_name, full_date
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
            f"The sales end on {last_day}, {today + 1} days before this order, so sales and stock since then "
            "are estimates. Import a newer export before you order."
        )
    elif today < -history.step_days:
        notes.append(
            f"The order date is before the sales end on {last_day}, so the order is for the days after that."
        )
    notes += _overdue_orders(records.deliveries, history.end + pd.Timedelta(days=today))
    if len(history.stores) > 1:
        for table, what in ((records.stock, "stock counts"), (records.deliveries, "goods on order")):
            if "" not in history.stores and (table["store"] == "").any():
                notes.append(f"Some {what} name no store, so they are counted in full for every store.")
    if unusable := unusable_terms(records):
        notes.append(f"These figures make no sense and were not used: {some_of(unusable, shown=3)}.")
    return tuple(notes)


def line_notes(lines: pd.DataFrame) -> tuple[str, ...]:
    lines = lines[~lines["do_not_order"]]
    keeping = ~lines["one_day"]
    cases = [
        (
            (lines["flags"] & Flag.NO_MARGIN) > 0,
            "The cost is at or above the price for {}: {names}. "
            "Check that it is the cost of one unit, not of a pack.",
        ),
        (
            (lines["flags"] & Flag.RECOUNT) > 0,
            "The stock of {} is doubtful, and counts as zero where it is negative. Recount {names}.",
        ),
        (
            lines["stock"].isna() & keeping,
            "Stock is unknown for {}, so the order takes the shelf to be empty but for earlier orders. "
            "Count what is there, and fill up to the level shown.",
        ),
        (lines["rhythm_assumed"], "Order days are unknown for {}, so the order covers one week."),
        (
            lines["lead_assumed"],
            "The delivery time is unknown for {}, so the goods are taken to come at once.",
        ),
        (
            (lines["cost"].isna() | lines["price"].isna()) & lines["shelf_life_days"].isna(),
            f"Cost or price is unknown for {{}}. Unless you set a service level, the spare is enough for "
            f"{USUAL_SERVICE_LEVEL:.0%} of orders to last.",
        ),
        (
            (lines["cost"].isna() | lines["price"].isna()) & lines["shelf_life_days"].notna(),
            "Cost or price is unknown for {} with a shelf life, so waste is taken to cost half the price.",
        ),
    ]
    return tuple(
        text.format(
            "all items" if applies.all() and len(lines) > 1 else counted(applies.sum(), "item"),
            names=some_of(lines["name"][applies], shown=3) if "{names}" in text else "",
        )
        for applies, text in cases
        if applies.any()
    )


def _overdue_orders(deliveries: pd.DataFrame, today: pd.Timestamp) -> list[str]:
    late = deliveries[
        (deliveries["status"] == "open") & (deliveries["due"] < today) & (deliveries["units"] > 0)
    ]
    notes = []
    if len(listed := late[late["placed"].isna()]):
        notes.append(
            f"Late: {counted(len(listed), 'line')} on order, due since {day_name(listed['due'].min())}. "
            "The goods are still counted as on the way."
        )
    # An order of one-day goods stays open until its last day.
    ours = deliveries[deliveries["order_id"].isin(late["order_id"][late["placed"].notna()])]
    orders = ours.groupby("order_id").agg(supplier=("supplier", "first"), due=("due", "max"))
    orders = orders[orders["due"] < today].sort_values("due", ascending=False)
    if len(orders):
        names = [
            f"{name or 'no supplier'} (due {day_name(due)})" for name, due in orders.itertuples(index=False)
        ]
        notes.append(
            f"Late, or not marked as received: {some_of(names, shown=3)}. "
            "The goods are taken to have come on their day. "
            "If they did not, change the date or cancel the order."
        )
    return notes
