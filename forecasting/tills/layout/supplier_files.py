"""The columns of a price list or a delivery note, where "Price" is what the shop pays."""

import numpy as np

from forecasting.i18n import tr
from forecasting.tills.layout.blocks import with_dates_as_blocks
from forecasting.tills.layout.fields import CHOSEN, Field
from forecasting.tills.layout.guesses import suitable_columns
from forecasting.tills.layout.missing import require, which_column
from forecasting.tills.layout.sheet_layout import SheetLayout
from forecasting.tills.questions import Choice, Question
from forecasting.tills.reading import Kind
from forecasting.tills.roles import COUNTS, DATES, ITEM
from forecasting.tills.values.contents import number_of, share
from forecasting.tills.values.packs import counted_pack, is_size
from forecasting.tills.vocabulary import mentions

_USED = (*ITEM, "variant", "supplier", "unit", "pack", "cost", "case_cost")
_OF_DELIVERIES = ("delivered", "date", "revenue", "store", "status", "void")


def as_supplier_file(layout: SheetLayout, kind: Kind) -> SheetLayout:
    """Their stock, and the prices at which they suggest selling, lose their roles."""
    if layout.has("supplier_code"):
        layout = layout.with_role(layout.of("sku"), "").with_role(layout.of("supplier_code"), "sku")
    if kind == "delivery":
        counts = [] if any(field.sample for field in layout.of("delivered")) else layout.of(*COUNTS)
        layout = layout.with_role(layout.of("delivered") if counts else [], "").with_role(counts, "delivered")
        layout = with_dates_as_blocks(require(layout, ["delivered"], "delivered"), "delivered")
        arrivals = [
            f for f in layout.fields if mentions("arrival", f.header) and f.has_dates and f.rank != CHOSEN
        ]
        dates = (arrivals or layout.of("due"))[:1]
        if dates and not any(field.rank == CHOSEN for field in layout.of(*DATES)):
            layout = layout.with_role(layout.of(*DATES), "").with_role(dates, "date")
        sums = [] if layout.has("revenue") else layout.of("total_cost", "sales", "gross")[:1]
        layout = layout.with_role(sums, "revenue")
    layout = _with_cost(_with_pack(layout), is_needed=kind == "price_list")
    used = _USED + _OF_DELIVERIES * (kind == "delivery")
    return layout.with_role([field for field in layout.fields if field.role and field.role not in used], "")


def has_counted_packs(field: Field) -> bool:
    return share(lambda cell: counted_pack(cell) > 0, field.sample) > 0.5


def _with_pack(layout: SheetLayout) -> SheetLayout:
    """Under any header, cells such as "6x250 g" give the pack, and "250 g" the size."""
    free = [f for f in layout.fields if f.role in (None, "variant", "unit", "weight") and f.rank != CHOSEN]
    packs = [] if layout.has("pack") else list(filter(has_counted_packs, free))
    layout = layout.with_guess(packs[0], "pack") if packs else layout
    sizes = [f for f in free if f not in packs and f.role != "variant" and share(is_size, f.sample) > 0.5]
    return layout if layout.has("variant") else layout.with_role(sizes[:1], "variant")


def _with_cost(layout: SheetLayout, is_needed: bool) -> SheetLayout:
    rivals = [f for f in layout.fields if not f.role and f.rank != CHOSEN and f.named in ("price", "cost")]
    prices = [f for f in layout.of("price", "cost") if f.sample] + [f for f in rivals if f.is_figures]
    if any(field.rank == CHOSEN for field in layout.of("cost", "case_cost")):
        return layout.with_role([f for f in layout.of("cost", "case_cost") if f.rank != CHOSEN], "")
    theirs = [field for field in prices if field.rank == CHOSEN or not mentions("retail", field.header)]
    retail = [field for field in prices if field not in theirs]
    layout = layout.with_role(prices, "")
    if not theirs:
        if layout.has("case_cost") or not is_needed:
            return layout
        if retail and not suitable_columns(layout, "cost"):
            raise which_column(
                tr("Its only prices seem to be selling prices, not what you pay."), retail, "cost"
            )
        return require(layout, ["cost"], "cost")
    best = min(theirs, key=_merit_as_cost)
    is_of_pack = mentions("packs", best.header) or _is_of_pack(layout, best, retail)
    return layout.with_role([best], "case_cost" if is_of_pack else "cost")


def _merit_as_cost(price: Field) -> tuple[int, ...]:
    return (
        price.rank != CHOSEN,
        price.named != "cost",
        not mentions("net", price.header),
        not price.role,
        price.rank,
    )


def _is_of_pack(layout: SheetLayout, price: Field, retail: list[Field]) -> bool:
    """Beside "6x250 g", in one cell or two, a bare "Price" may be that of the six or of one."""
    packs = list(filter(has_counted_packs, layout.of("pack") or layout.of("name")))
    if (
        layout.has("case_cost")
        or mentions("one_unit", price.header)
        or (not layout.has("pack") and not packs)
    ):
        return False
    if retail:
        ours, shelf = (np.array([*map(number_of, cells)]) for cells in layout.side_by_side(price, retail[0]))
        return bool((ours > shelf).sum() > len(ours) / 2)
    has_sizes = any(share(is_size, field.sample) > 0.5 for field in layout.fields)
    if not packs and not has_sizes:
        return False
    choices = (
        Choice({price.header: "case_cost"}, tr("The whole pack")),
        Choice({price.header: "cost"}, tr("One unit")),
    )
    example = max((packs or layout.of("pack"))[0].sample, key=lambda cell: counted_pack(cell) > 0, default="")
    cause = tr(
        "The prices under '{column}' may be for a whole pack, such as {text}, or for one unit.",
        column=price.header,
        text=example[:40],
    )
    raise Question("", cause, tr("Say what they are for."), "columns", choices)
