"""Known names inside longer headers, such as "Current stock quantity". The values must bear them out."""

from dataclasses import replace

from forecasting.tills.layout.fields import CHOSEN, Field
from forecasting.tills.layout.sheet_layout import SheetLayout
from forecasting.tills.roles import COUNTS, DATES, ITEM, MEASURES, TAKINGS, WEATHER
from forecasting.tills.values.contents import are_barcodes, are_money, are_names, goes_with
from forecasting.tills.vocabulary import mentions, role_name, roles_within

_NOT_OURS = {"other", "contact", "discount", "tax_rate", "status", "void", *WEATHER}
_MOST_TRIED = 250  # columns; more than there can be stores
_SUMS = {"price": "revenue", "cost": "total_cost"}
# A guess only fills a gap: it is dropped if a column has one of these roles by its own name.
_RIVALS = {
    "date": ("date", "line_date"),
    "name": ("name",),
    "sku": ("sku", "barcode"),
    "barcode": ("barcode",),
    "category": ("category",),
    "units": COUNTS,
    "quantity": (*COUNTS, "delivered"),
    "stock": ("stock", "quantity"),
    "delivered": (*COUNTS, "stock", "delivered"),
    "price": ("price", *TAKINGS),
    "cost": ("cost", "total_cost"),
    "case_cost": ("case_cost",),
    "revenue": TAKINGS,
}


def with_longer_names(layout: SheetLayout) -> SheetLayout:
    """Of several such columns the first is taken, except for quantities: those are asked about."""
    taken = {field.role for field in layout.fields if field.sample or field.rank == CHOSEN}
    hinted = [
        replace(field, named=role, qualifier=_heading(field))
        for field in layout.unknown[:_MOST_TRIED]
        if (role := _role_within(field))
    ]
    is_dated = layout.has(*DATES) or any(field.named == "date" for field in hinted)
    for field in hinted:
        role = field.named or ""
        is_free = (
            role in _RIVALS
            and not taken & set(_RIVALS[role])
            and not (field.when or (layout.dates_across and role != "name"))
        )
        if role == "quantity" and "stock" in taken and not is_dated:
            is_free = False
        if is_free and _suits_the_items(layout, field, role):
            layout = layout.with_guess(field, role)
            taken |= set() if role in (*COUNTS, "stock") else {role}
        else:
            layout = layout.with_field(field)
    return layout


def _heading(field: Field) -> str:
    return " ".join(part for part in field.stack[:-1] if role_name(part) in (None, "store"))


def _role_within(field: Field) -> str | None:
    roles = roles_within(" ".join(field.stack))
    if not roles or roles & _NOT_OURS:
        return None
    if field.has_dates:
        return (
            "date" if roles & {"date", "time"} and not roles & {"due", "delivered", "not_a_count"} else None
        )
    if "barcode" in roles or ("identifier" in roles and "name" in roles and are_barcodes(field.sample)):
        return "barcode"
    if roles & {"store", "supplier", "receipt", "brand"} and not roles & set(MEASURES):
        return None
    if "sku" in roles or {"identifier", "name"} <= roles:
        return None if roles & {"category", *MEASURES} else "sku"
    if not field.is_figures:
        is_text = are_names(field.sample[:40]) and "identifier" not in roles
        return next((role for role in ("category", "name") if role in roles and is_text), None)
    return None if "identifier" in roles else _figures_role(field, roles)


def _figures_role(field: Field, roles: frozenset[str]) -> str | None:
    if money := next((role for role in ("case_cost", "cost", "price") if role in roles), None):
        if "total" in roles:
            return _SUMS.get(money)
        return "case_cost" if mentions("packs", field.header) else money
    counts = [role for role in ("refunded", "delivered", "stock", "units", "quantity") if role in roles]
    if roles & {"revenue", "gross", "total_cost"} or (
        "sales" in roles and not counts and are_money(field.sample)
    ):
        return "revenue" if not roles & {"stock", "refund", "refunded", "total_cost"} else None
    if not counts or roles & {"not_a_count", "pack", "min_order", "refund", "weight"} or field.has_currency:
        return None
    if counts[0] == "delivered" and "sales" in roles:  # "Amount received"
        return None
    return "units" if counts[0] == "quantity" and "sales" in roles else counts[0]


def _suits_the_items(layout: SheetLayout, field: Field, role: str) -> bool:
    """A code or a name must go one to one with the items: a tariff code would merge them."""
    if role not in ITEM or not layout.has(*ITEM):
        return True
    ours, theirs = layout.side_by_side(field, layout.of(*ITEM)[0])
    return goes_with(ours, theirs) and goes_with(theirs, ours)
