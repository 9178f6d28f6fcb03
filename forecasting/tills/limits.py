"""How much a file may hold, so that a store PC can read it and then order from it."""

from forecasting.errors import InputError
from forecasting.i18n import tr

LARGEST_FILE = 500 * 2**20  # bytes, packed or unpacked
MOST_COLUMNS = 4_000  # ten years of days
MOST_CELLS = 20_000_000  # of a workbook, counting the empty ones inside its sheets' bounds
MOST_EMPTY_CELLS = 4_000_000  # of a workbook that is nearly all empty, as one stray cell makes it
MOST_ITEMS = 50_000
MOST_STORES = 200
MOST_SERIES = 50_000  # pairs of store and item with sales
MOST_FIGURES = 16_000_000  # those pairs, times the days or weeks that the sales span


def check_bounds(height: int, width: int, filled: int | None = None) -> None:
    """`filled` is the number of cells that hold anything, where that is known before they are read."""
    cells = height * width
    is_sparse = filled is not None and cells > max(MOST_EMPTY_CELLS, 20 * filled)
    if cells > MOST_CELLS or is_sparse:
        cause = tr(
            "A sheet spans {height} rows and {width} columns, which is more than can be read.",
            height=height,
            width=width,
        )
        raise InputError(
            "", cause, tr("Delete any stray cells far from the table, or export a shorter period.")
        )
    if width > MOST_COLUMNS:
        cause = tr(
            "It has {width} columns, which is more than can be read. The most is {most}.",
            width=width,
            most=MOST_COLUMNS,
        )
        raise InputError(
            "", cause, tr("Delete any stray cells far from the table, or export a shorter period.")
        )


def check_shop_size(items: int, stores: int, series: int = 0, periods: int = 0) -> None:
    """Refuses more than can be ordered from. `periods` are the days or weeks that the sales span."""
    if items > MOST_ITEMS:
        cause = tr("It has {items} different items. The most is {most}.", items=items, most=MOST_ITEMS)
        remedy = tr("Check that the item column holds items, not receipts, or export fewer departments.")
    elif stores > MOST_STORES:
        cause = tr(
            "It has {stores} different stores. The most is {most}.",
            stores=stores,
            most=MOST_STORES,
        )
        remedy = tr("Check that the store column holds stores, or export fewer of them.")
    elif series > MOST_SERIES:
        cause = tr(
            "Its stores sell {items} items between them, counted store by store. The most is {most}.",
            items=series,
            most=MOST_SERIES,
        )
        remedy = tr("Export fewer stores, and keep a shop file for each part.")
    elif series * periods > MOST_FIGURES:
        cause = tr(
            "It has {periods} days or weeks of sales. For so many items, the most is {most}.",
            periods=periods,
            most=MOST_FIGURES // series,
        )
        remedy = tr("Export a shorter period, or fewer stores.")
    else:
        return
    raise InputError("", cause, remedy)
