"""Columns that a kind of file needs and no header names. They are asked for one at a time."""

from collections.abc import Sequence

from forecasting.i18n import tr, tr_later
from forecasting.tills.formats.cells import unusable
from forecasting.tills.layout.blocks import item_columns
from forecasting.tills.layout.fields import Field
from forecasting.tills.layout.guesses import is_clear_winner, is_money, suitable_columns
from forecasting.tills.layout.sheet_layout import SheetLayout
from forecasting.tills.questions import Choice, Question
from forecasting.tills.reading import Kind
from forecasting.tills.roles import COUNTS, DATES, ITEM, ROLES, TAKINGS
from forecasting.tills.values.contents import number_of

BY_ITEM = tr_later("Export a report of sales by item, with quantities.")
MONEY_ONLY = tr_later("It has amounts of money, but no quantities sold.")
_MOST_CHOICES = 4


def require(layout: SheetLayout, roles: Sequence[str], role: str) -> SheetLayout:
    """The layout with one of the roles. Under a header that says nothing, a lone candidate is taken."""
    if layout.has(*roles):
        return layout
    candidates = suitable_columns(layout, role)
    if (layout.is_foreign or role == "cost") and is_clear_winner(layout, candidates, role):
        return layout.with_guess(candidates[0], role)
    cause = tr("No column has a name that we know for '{role}'.", role=tr(ROLES[role]))
    if not candidates:
        raise unusable(
            cause, tr("Add a column headed '{role}', or check that this is the right file.", role=role)
        )
    raise which_column(cause, candidates, role)


def require_items(layout: SheetLayout) -> None:
    if layout.has(*ITEM):
        return
    candidates = suitable_columns(layout, "name")
    columns = item_columns(layout) if all(field.is_figures for field in candidates) else []
    dates = [field.sample for field in layout.of(*DATES)]
    if dates and len(set(dates[0])) == len(dates[0]) > 1 and all(f.is_figures for f in candidates):
        if not columns:
            raise unusable(
                tr("It has one row for each date, and no column that names the items."), tr(BY_ITEM)
            )
        candidates = []
    if not (candidates or columns) or len(layout.fields) < 2:
        raise unusable(tr("It has no column that names the items or gives their codes."), tr(BY_ITEM))
    across = [
        Choice({f.header: "item_units"}, tr("Each column, such as '{column}', is an item", column=f.header))
        for f in columns[:1]
    ]
    raise which_column(
        tr("No column has a name that we know for the item."),
        layout.of("category") + candidates,
        "name",
        *across,
    )


def check_undated(layout: SheetLayout) -> None:
    """Sales with no date column must not have dates under a name that we do not know."""
    if layout.has(*DATES) or layout.dates_across or layout.header.till.name:
        return
    if dates := [field for field in suitable_columns(layout, "date") if len(set(field.sample)) > 1]:
        none = Choice({field.header: "" for field in dates}, tr("None of them"))
        raise which_column(tr("No column has a name that we know for the date."), dates, "date", none)


def require_units_sold(layout: SheetLayout) -> SheetLayout:
    """With no quantity column, only receipt lines can be counted."""
    if layout.has(*COUNTS, "line_date"):
        return layout
    candidates = suitable_columns(layout, "units")
    are_lines = layout.is_receipt_lines and layout.has(*DATES)
    if are_lines and (layout.header.till.name or not candidates):
        return layout
    # Some customer always takes just one or two.
    likely = [f for f in candidates if not are_lines or any(0 < number_of(cell) <= 2 for cell in f.sample)]
    if layout.is_foreign and len(candidates) == len(likely) == 1:
        return layout.with_guess(candidates[0], "units")
    rows = layout.sample_rows(layout.of(*ITEM, *DATES, "variant", "store"))
    has_money = layout.has(*TAKINGS) or any(f.is_figures and is_money(layout, f) for f in layout.unknown)
    may_be_lines = are_lines or (
        layout.has(*DATES) and (len(set(rows)) < len(rows) or not (has_money or candidates))
    )
    if not candidates and not may_be_lines:
        raise unusable(
            tr(MONEY_ONLY) if has_money else tr("It has no column of quantities sold."), tr(BY_ITEM)
        )
    dates = layout.of("date") if may_be_lines else []
    per_row = [Choice({field.header: "line_date"}, tr("Each row is one unit sold")) for field in dates]
    cause = tr("No column has a name that we know for the quantity sold.")
    if not likely:
        raise which_column(cause, [], "units", *per_row, *_choices(candidates, "units"))
    may_be_stores = len(likely) > 1 and not (are_lines or layout.has("store") or layout.is_foreign)
    if may_be_stores and layout.balance_among(likely + layout.of("revenue")):
        raise which_column(cause, [], "units", _all_stores(likely), *_choices(likely, "units"))
    raise which_column(cause, likely, "units", *per_row, *[_all_stores(likely)] * may_be_stores)


def _choices(candidates: list[Field], role: str) -> list[Choice]:
    return [Choice({field.header: role}, _shown(field)) for field in candidates[:_MOST_CHOICES]]


def _all_stores(fields: list[Field]) -> Choice:
    return Choice({field.header: "store_units" for field in fields}, tr("All of them: each is a store"))


def which_column(cause: str, candidates: list[Field], role: str, *more: Choice) -> Question:
    return Question("", cause, tr("Say which column it is."), "columns", (*_choices(candidates, role), *more))


def check_ties(layout: SheetLayout, kind: Kind) -> SheetLayout:
    """Asks which of equally good columns to use, unless they say the same."""
    for role in ({"stock": "stock", "delivery": "delivered"}.get(kind, "units"), "date", "name"):
        rivals = [field for field in layout.of(role) if not (field.when or field.store)]
        if len({field.sample for field in rivals}) < 2:
            layout = layout.with_role(rivals[1:], "")
            continue
        balance = layout.balance_among(rivals) if role == "stock" else None
        rivals.sort(key=lambda field: field is not balance)
        choices = [
            Choice({f.header: role if f is field else "" for f in rivals}, _shown(field))
            for field in rivals[:_MOST_CHOICES]
        ]
        if role == "units" and len({field.stack for field in rivals}) == len(rivals):
            choices.append(_all_stores(rivals))
        cause = tr("Several columns could be read as '{role}'.", role=tr(ROLES[role]))
        raise Question("", cause, tr("Say which one to use."), "columns", tuple(choices))
    return layout


def _shown(field: Field) -> str:
    return tr("'{column}', such as {text}", column=field.header, text=(*field.sample, "")[0][:30])
