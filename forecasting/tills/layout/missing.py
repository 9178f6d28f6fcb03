"""Columns that a file needs and no header names: guess from the contents, and ask."""

from collections.abc import Sequence

from forecasting.i18n import tr, tr_later
from forecasting.tills.formats.cells import unusable
from forecasting.tills.layout.fields import Field
from forecasting.tills.layout.sheet_layout import SheetLayout
from forecasting.tills.questions import Choice, Question
from forecasting.tills.reading import Kind
from forecasting.tills.roles import COUNTS, DATES, ITEM, ROLES, TAKINGS

BY_ITEM = tr_later("Export a report of sales by item, with quantities.")
MONEY_ONLY = tr_later("It has amounts of money, but no quantities sold.")
_MOST_CHOICES = 4


def check_undated(layout: SheetLayout) -> None:
    """Sales with no date column must not have dates under a name that we do not know."""
    if layout.has(*DATES) or layout.dates_across or layout.header.till.name:
        return
    if dates := [field for field in suitable_columns(layout, "date") if len(set(field.sample)) > 1]:
        none = Choice({field.header: "" for field in dates}, tr("None of them"))
        raise _which_column(
            tr("No column has a name that we know for the date."), dates, "date", layout, none
        )


def check_one_unit_a_row(layout: SheetLayout) -> None:
    """With no quantity column, only receipt lines can be counted."""
    candidates = suitable_columns(layout, "units")
    is_doubtful = not layout.header.till.name and any(map(_is_small, candidates))
    if layout.is_receipt_lines and layout.has(*DATES) and not is_doubtful:
        return
    rows = layout.sample_rows(layout.of(*ITEM, *DATES, "variant", "store"))
    may_be_lines = layout.has(*DATES) and (layout.is_receipt_lines or len(set(rows)) < len(rows))
    if not candidates and not may_be_lines:
        raise unusable(
            tr(MONEY_ONLY) if layout.has(*TAKINGS) else tr("It has no column of quantities sold."),
            tr(BY_ITEM),
        )
    dates = layout.of("date") if may_be_lines else []
    per_row = [Choice({field.header: "line_date"}, tr("Each row is one unit sold")) for field in dates]
    cause = tr("No column has a name that we know for the quantity sold.")
    raise _which_column(cause, candidates, "units", layout, *per_row)


def _is_small(field: Field) -> bool:
    """Mostly under a thousand, as quantities on a receipt are and ids are not."""
    digits = sorted(len(cell.lstrip("-").replace(",", ".").partition(".")[0]) for cell in field.sample)
    return digits[len(digits) // 2] <= 3


def require_items(layout: SheetLayout) -> None:
    if not layout.has(*ITEM):
        candidates = suitable_columns(layout, "name")
        dates = [field.sample for field in layout.of(*DATES)]
        if dates and len(set(dates[0])) == len(dates[0]) > 1 and all(f.mostly("numbers") for f in candidates):
            raise unusable(
                tr("It has one row for each date, and no column that names the items."), tr(BY_ITEM)
            )
        if not candidates or len(layout.fields) < 2:
            raise unusable(tr("It has no column that names the items or gives their codes."), tr(BY_ITEM))
        raise _which_column(tr("No column has a name that we know for the item."), candidates, "name", layout)


def require(layout: SheetLayout, roles: Sequence[str], role: str) -> None:
    if not layout.has(*roles):
        cause = tr("No column has a name that we know for '{role}'.", role=tr(ROLES[role]).lower())
        if not (candidates := suitable_columns(layout, role)):
            raise unusable(
                cause, tr("Add a column headed '{role}', or check that this is the right file.", role=role)
            )
        raise _which_column(cause, candidates, role, layout)


def suitable_columns(layout: SheetLayout, role: str) -> list[Field]:
    """The unknown columns whose contents would suit the role, the likeliest first."""
    free = [field for field in layout.fields if field.role in (None, "sales") and field.sample]
    if role in ("date", "due"):
        return [
            field
            for field in free
            if field.mostly("dates") and not all(c.isdigit() and len(c) == 5 for c in field.sample)
        ]
    free = [field for field in free if not field.mostly("dates")]
    if role == "name":
        named = [field for field in free if not field.mostly("numbers")]
        return sorted(named or free, key=lambda field: -len(set(field.sample)))
    numbers = [field for field in free if field.mostly("numbers") and not field.has_currency]
    return sorted(numbers, key=lambda field: sum(map(len, field.sample)) / len(field.sample))


def _which_column(
    cause: str, candidates: list[Field], role: str, layout: SheetLayout, *more: Choice
) -> Question:
    """One choice for each candidate. Each also fills the other gaps by contents, to save questions."""
    choices = []
    for field in candidates[:_MOST_CHOICES]:
        picks = {field.header: (role, field)}
        for other, known in (("date", DATES), ("units", (*COUNTS, "stock"))):
            rest = [f for f in suitable_columns(layout, other) if f.header not in picks]
            if role == "name" and not layout.has(*known) and len(rest) == 1:
                picks[rest[0].header] = (other, rest[0])
        label = "; ".join(
            tr(
                "{role}: '{column}', such as {text}",
                role=tr(ROLES[r]),
                column=f.header,
                text=f.sample[0][:30],
            )
            for r, f in picks.values()
        )
        choices.append(Choice({header: r for header, (r, _) in picks.items()}, label))
    return Question("", cause, tr("Say which column it is."), "columns", (*choices, *more))


def check_ties(layout: SheetLayout, kind: Kind) -> None:
    for role in ("stock" if kind == "stock" else "units", "date", "name"):
        rivals = [field for field in layout.of(role) if not (field.when or field.store)]
        if len({field.sample for field in rivals}) > 1:
            choices = tuple(
                Choice({f.header: role if f is field else "" for f in rivals}, f"'{field.header}'")
                for field in rivals[:_MOST_CHOICES]
            )
            cause = tr("Several columns could be the {role}.", role=tr(ROLES[role]).lower())
            raise Question("", cause, tr("Say which one to use."), "columns", choices)
