"""The order lines as the table shows them."""

import numpy as np
import pandas as pd

from forecasting.i18n import tr, tr_later
from forecasting.ordering import OrderPlan
from forecasting.workflow import ShopForecast
from gui import formats
from gui.tables.columns import Column

COLUMNS = [
    Column("name", tr_later("Item"), width=170),
    Column("sku", tr_later("Code"), width=100, hidden=True),
    Column("store", tr_later("Store"), width=102),
    Column("supplier", tr_later("Supplier"), width=140, optional=True),
    Column("category", tr_later("Category"), width=110, hidden=True),
    Column(
        "abc", tr_later("ABC"), width=48, tip=tr_later("A items bring most of your takings."), hidden=True
    ),
    Column(
        "attention",
        tr_later("Check"),
        width=196,
        tip=tr_later("The marked lines have the most money at stake."),
    ),
    Column("at_stake", tr_later("At stake"), "money", 76, hidden=True),
    Column(
        "promo",
        tr_later("Promo"),
        "yes_no",
        58,
        tr_later("On promotion while this order is to last."),
        optional=True,
    ),
    Column(
        "stock",
        tr_later("In stock"),
        "stock",
        66,
        tr_later("≈ marks an estimate. Type a count to update the order."),
        editable=True,
        boxed=True,
    ),
    Column("sold_last_week", tr_later("Sold last week"), "estimate", 72, optional=True),
    Column("on_order", tr_later("On the way"), "quantity", 60, optional=True),
    Column(
        "forecast",
        tr_later("Expect to sell"),
        "quantity",
        60,
        tr_later("From now until the delivery after this one."),
    ),
    Column(
        "fill_up",
        tr_later("Fill up to"),
        "quantity",
        56,
        tr_later("With no stock count: order this, less what is on the shelf."),
    ),
    Column("need", tr_later("Need"), "quantity", 56, tr_later("Before rounding to packs."), hidden=True),
    Column(
        "order",
        tr_later("Order"),
        "quantity",
        72,
        tr_later("Type your own figure, in single units. Delete brings ours back."),
        editable=True,
        boxed=True,
    ),
    Column(
        "ours",
        tr_later("Our figure"),
        "quantity",
        56,
        tr_later("What Shelfcast suggests, where you typed another."),
    ),
    Column("pack", tr_later("Pack size"), "quantity", 52, hidden=True),
    Column("packs", tr_later("Packs"), "quantity", 56, hidden=True),
    Column("by_day", tr_later("Each day"), width=300, optional=True),
    Column("arrival", tr_later("Arrives"), "day", 90, hidden=True),
    Column("value", tr_later("Value"), "money", 80, optional=True),
]
SEARCHED = ["name", "sku", "barcode", "supplier", "category"]
FILTERS = {
    "work": tr_later("To order or check"),
    "look": tr_later("Need a look"),
    "edited": tr_later("Changed by you"),
    "uncounted": tr_later("Stock not counted"),
    "all": tr_later("All items"),
}


def shown_lines(plan: OrderPlan, forecast: ShopForecast) -> pd.DataFrame:
    lines = plan.lines
    edited = lines["edit"].notna()
    broken = _broken_packs(lines[edited])
    attention = lines["attention"].where(lines["look"], "")
    attention[broken.index] = (broken + ", " + attention[broken.index]).str.removesuffix(", ")
    return lines.assign(
        attention=attention,
        promo=_promoted(lines, forecast).astype(float),
        ours=lines["suggested"].where(edited),
        on_order=lines["on_order"].where(lines["on_order"] > 0),
        fill_up=lines["fill_up"].where(lines["stock"].isna()),
        attention_tone=tones(lines["look"] | lines.index.isin(broken.index), "warning", "muted"),
        stock_tone=tones(lines["estimated"], "estimate", ""),
        order_tone=tones(edited, "accent", "strong"),
        ours_tone=tones(edited, "muted", ""),
    )


def stock_tip(line: pd.Series) -> str:
    if not line["estimated"] or pd.isna(line["stock"]):
        return ""
    low, high = formats.estimate(line["stock_low"]), formats.estimate(line["stock_high"])
    return tr("An estimate from sales and deliveries: probably {low} to {high}.", low=low, high=high)


def tones(condition: pd.Series, then: str, otherwise: str) -> pd.Categorical:
    return pd.Categorical.from_codes(condition.to_numpy().astype(np.int8), [otherwise, then])


def passing(lines: pd.DataFrame, chosen: str) -> np.ndarray:
    """The lines that pass one of FILTERS."""
    look, edited = lines["look"].to_numpy(), lines["edit"].notna().to_numpy()
    masks = {
        "work": look | edited | (lines["order"].to_numpy() > 0),
        "look": look,
        "edited": edited,
        "uncounted": (lines["stock"].isna() | lines["estimated"]).to_numpy(),
    }
    return masks.get(chosen, np.ones(len(lines), dtype=bool))


def most_pressing_first(lines: pd.DataFrame) -> np.ndarray:
    """The marked lines by money at stake, then the others by value, then by quantity."""
    stake = np.where(lines["look"], lines["at_stake"] + 1, 0)
    return np.lexsort((-lines["order"].to_numpy(), -lines["value"].fillna(0).to_numpy(), -stake))


def empty_columns(lines: pd.DataFrame) -> list[str]:
    """Those that say nothing about any item of this shop."""
    blank = [key for key in ("on_order", "fill_up", "value", "ours") if lines[key].isna().all()]
    return (
        blank
        + ["stock"] * bool(lines["one_day"].all())
        + ["promo"] * (not lines["promo"].any())
        + [key for key in ("attention", "by_day") if (lines[key] == "").all()]
    )


def _broken_packs(lines: pd.DataFrame) -> pd.Series:
    """A warning for each line that is not whole packs: the manager may have typed packs for units."""
    packs = lines["order"] / lines["pack"]
    sizes = lines["pack"][(lines["pack"] > 1) & ~np.isclose(packs, packs.round())]
    return sizes.map(lambda size: tr("Not in packs of {size}", size=formats.quantity(size))).astype("str")


def _promoted(lines: pd.DataFrame, forecast: ShopForecast) -> np.ndarray:
    if forecast.outlook.promo is None:
        return np.zeros(len(lines), dtype=bool)
    within = forecast.outlook.dates.to_numpy() <= lines["cover_until"].to_numpy()[:, None]
    return np.asarray((forecast.outlook.promo[lines["row"].to_numpy()] & within).any(axis=1))
