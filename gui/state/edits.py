"""Everything that the manager can change, each with the way to take it back."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date

import pandas as pd

from forecasting import shop as shops
from forecasting.demand import Standing
from forecasting.i18n import tr, tr_count
from forecasting.ordering import Flag, OrderPlan
from forecasting.progress import Progress
from forecasting.shop import Records, Shop
from forecasting.workflow import ShopForecast

Undo = Callable[[], object]
Item = tuple[str, str]  # store and sku
Figures = Mapping[Item, float | None]
Fields = Mapping[str, Mapping[str, str | float | None]]  # by sku or group, then by field
_KEY = ["store", "sku"]


@dataclass(frozen=True)
class Context:
    shop: Shop
    records: Records  # as they are just before the edit
    plan: OrderPlan | None  # likewise; None unless it is up to date, and perhaps if the edit is quick
    today: date
    progress: Progress
    forecast: ShopForecast | None = None


@dataclass(frozen=True)
class Edit:
    label: str  # what Undo would take back
    outcome: str  # said once it is saved
    run: Callable[[Context], Undo | None]  # None: it cannot be undone, nor can what came before
    skus: Collection[str] | None = None  # the only items whose order it can change, if that is known
    needs_shop: bool = True  # False if it must also work on a damaged shop
    is_quick: bool = False  # typed in runs: it names its `skus`, needs no plan, and may share a revision


def together(label: str, outcome: str, parts: Sequence[Edit]) -> Edit:
    """Several edits of different things, which are undone as one."""

    def run(at: Context) -> Undo:
        undos = [part.run(at) for part in parts]
        return lambda: [undo() for undo in reversed(undos) if undo]

    return Edit(label, outcome, run)


def set_quantities(quantities: Figures) -> Edit:
    def run(at: Context) -> Undo:
        shops.set_order_edits(at.shop, quantities, at.today)
        return lambda: restore_quantities(at, quantities)

    outcome = tr_count("Order changed for {count} item.", "Order changed for {count} items.", len(quantities))
    return Edit(tr("order quantity"), outcome, run, {sku for _, sku in quantities}, is_quick=True)


def restore_quantities(at: Context, items: Collection[Item]) -> None:
    shops.set_order_edits(at.shop, dict.fromkeys(items), at.today)
    for day, figures in _by_day(_rows_of(at.records.edits, items), "units").items():
        shops.set_order_edits(at.shop, figures, day)


def set_counts(counts: Figures) -> Edit:
    def run(at: Context) -> Undo:
        def undo() -> None:
            shops.set_stock_counts(at.shop, dict.fromkeys(counts), at.today)
            # An imported count shows again by itself; one that was typed must be typed again.
            now = at.shop.load().as_entered.stock
            both = _rows_of(at.records.stock, counts).merge(now, how="left", indicator=True)
            for day, figures in _by_day(both[both["_merge"] == "left_only"], "stock").items():
                shops.set_stock_counts(at.shop, figures, day)
            _forecast_again_if_silent(at, counts)

        shops.set_stock_counts(at.shop, counts, at.today)
        _forecast_again_if_silent(at, counts)
        return undo

    outcome = tr_count("Stock changed for {count} item.", "Stock changed for {count} items.", len(counts))
    return Edit(tr("stock count"), outcome, run, {sku for _, sku in counts}, is_quick=True)


def _forecast_again_if_silent(at: Context, items: Collection[Item]) -> None:
    """The count of an item that has stopped selling tells whether it is out, and so changes its demand."""
    if at.forecast:
        known = at.forecast.history.items
        silent = known[known["standing"].isin([Standing.PROBABLY_OUT, Standing.LONG_OUT])]
        if len(_rows_of(silent, items)):
            with at.shop.writing() as change:
                change.alters_forecast = True


def set_waste(units: Figures) -> Edit:
    def run(at: Context) -> Undo:
        before = _by_day(_rows_of(at.records.waste, units), "units").get(at.today, {})
        shops.set_waste(at.shop, units, at.today)
        return lambda: shops.set_waste(at.shop, {item: before.get(item) for item in units}, at.today)

    outcome = tr_count("Waste recorded for {count} item.", "Waste recorded for {count} items.", len(units))
    return Edit(tr("waste"), outcome, run, {sku for _, sku in units}, is_quick=True)


def dismiss_flags(item: Item, flags: int) -> Edit:
    def run(at: Context) -> Undo:
        def undo() -> None:
            shops.restore_flags(at.shop, rows)
            shops.dismiss_flags(at.shop, at.records.dismissals.merge(rows[[*_KEY, "flag"]]))

        bits = [int(flag) for flag in Flag if flags & flag]
        rows = pd.DataFrame({"flag": bits, "store": item[0], "sku": item[1], "date": pd.Timestamp(at.today)})
        shops.dismiss_flags(at.shop, rows)
        return undo

    return Edit(tr("dismissal"), tr("That is no longer marked."), run, {item[1]})


def confirm_order(order_id: int, was_placed: bool) -> Edit:
    outcome = tr("The order counts as placed.") if was_placed else tr("The order is forgotten.")
    return Edit("", outcome, lambda at: shops.confirm_order(at.shop, order_id, was_placed))


def set_products(values: Fields) -> Edit:
    def run(at: Context) -> Undo:
        go_back = shops.keep_entries(at.shop)
        shops.set_product_fields(at.shop, values)
        return go_back

    return Edit(
        tr("product change"),
        tr_count("Saved {count} product.", "Saved {count} products.", len(values)),
        run,
        set(values),
        is_quick=True,
    )


def set_terms(scope: str, values: Fields) -> Edit:
    def run(at: Context) -> Undo:
        terms = at.records.group_terms
        before = _fields_before(terms[terms["scope"] == scope].set_index("name"), values)
        shops.set_group_terms(at.shop, scope, values)
        return lambda: shops.set_group_terms(at.shop, scope, before)

    return Edit(tr("change of terms"), tr("Terms saved."), run)


def set_settings(**values: str) -> Edit:
    def run(at: Context) -> Undo:
        shops.save_settings(at.shop, replace(at.records.settings, **values))  # type: ignore[arg-type]
        return lambda: shops.save_settings(at.shop, at.records.settings)

    return Edit(tr("change of settings"), tr("Settings saved."), run, skus=())


def plan_prices(rows: pd.DataFrame) -> Edit:
    def run(at: Context) -> Undo:
        def undo() -> None:
            shops.remove_plan(at.shop, rows)
            shops.add_plan(at.shop, at.records.plan.merge(rows[["date", *_KEY]]))

        shops.add_plan(at.shop, rows)
        return undo

    return Edit(tr("planned price"), tr("Plan saved."), run)


def remove_planned(rows: pd.DataFrame) -> Edit:
    return _reversible(
        tr("removal from the plan"), tr("Taken out of the plan."), shops.remove_plan, shops.add_plan, rows
    )


def add_events(rows: pd.DataFrame) -> Edit:
    return _reversible(
        tr("calendar entry"), tr("Added to the calendar."), shops.add_events, shops.remove_events, rows
    )


def remove_events(rows: pd.DataFrame) -> Edit:
    outcome = tr("Taken out of the calendar.")
    return _reversible(tr("removal from the calendar"), outcome, shops.remove_events, shops.add_events, rows)


def add_uplifts(rows: pd.DataFrame) -> Edit:
    return _reversible(tr("expected sales"), tr("Plan saved."), shops.add_uplifts, shops.remove_uplifts, rows)


def remove_uplifts(rows: pd.DataFrame) -> Edit:
    label, outcome = tr("removal from the plan"), tr("Taken out of the plan.")
    return _reversible(label, outcome, shops.remove_uplifts, shops.add_uplifts, rows)


def add_overrides(rows: pd.DataFrame) -> Edit:
    return _reversible(
        tr("decision"), tr("Your decision is saved."), shops.add_overrides, shops.remove_overrides, rows
    )


def remove_overrides(rows: pd.DataFrame) -> Edit:
    outcome = tr("Your decision is taken back.")
    return _reversible(
        tr("taking back a decision"), outcome, shops.remove_overrides, shops.add_overrides, rows
    )


def _reversible(
    label: str,
    outcome: str,
    forward: Callable[[Shop, pd.DataFrame], None],
    back: Callable[[Shop, pd.DataFrame], None],
    rows: pd.DataFrame,
) -> Edit:
    def run(at: Context) -> Undo:
        forward(at.shop, rows)
        return lambda: back(at.shop, rows)

    return Edit(label, outcome, run)


def _rows_of(table: pd.DataFrame, items: Collection[Item]) -> pd.DataFrame:
    return table.merge(pd.DataFrame(list(items), columns=_KEY, dtype="str"))


def _by_day(rows: pd.DataFrame, column: str) -> dict[date, Figures]:
    return {day.date(): own.set_index(_KEY)[column].to_dict() for day, own in rows.groupby("date")}


def _fields_before(table: pd.DataFrame, values: Fields) -> Fields:
    fields: Sequence[str] = list({name for own in values.values() for name in own})
    held = table.reindex(list(values))[fields].to_dict("index")
    return {key: {name: held[key][name] for name in own} for key, own in values.items()}
