"""What one column's header says about it."""

import re
from dataclasses import dataclass, replace

from forecasting.tills.layout.header import is_unit_label
from forecasting.tills.roles import COUNTS, ITEM, MEASURES, MONEY
from forecasting.tills.values.dates import find_spans, is_date, words_beside
from forecasting.tills.values.numbers import is_number, parse_number
from forecasting.tills.vocabulary import INEXACT, Till, is_word, mentions, numbered, role_name, role_of

CHOSEN = -1000  # the rank of a role that the user gave
_TOTAL = 2 * INEXACT  # added to the rank of a column that sums up others


@dataclass(frozen=True)
class Field:
    position: int
    header: str
    stack: tuple[str, ...]
    sample: tuple[str, ...]  # the filled cells among the first rows
    role: str | None = None  # None: unknown; "": known, and not used
    rank: int = 0
    when: str = ""  # the date in the header, where dates run across the columns
    store: str = ""
    qualifier: str = ""  # unknown words in the header, which may be a store's name
    named: str | None = None  # the role that the header suggests, even if another column got it
    is_guess: bool = False  # whether the role rests on the values, and so is told to the user

    def mostly(self, kind: str) -> bool:
        """Whether the sample is mostly "numbers", "dates" or "flags". An empty one is."""
        test = {
            "numbers": is_number,
            "dates": is_date,
            "flags": lambda cell: is_word("yes", cell) or is_word("no", cell),
        }[kind]
        cells = [cell for cell in self.sample[:40] if not is_word("nothing", cell)]
        return sum(map(test, cells)) >= len(cells) / 2

    @property
    def is_figures(self) -> bool:
        return bool(self.sample) and self.mostly("numbers")

    @property
    def has_dates(self) -> bool:
        """Five digits are a date only under a header that says so."""
        is_serial = any(re.fullmatch(r"\d{5}([.,]\d+)?", cell) for cell in self.sample[:5])
        return bool(self.sample) and not is_serial and self.mostly("dates")

    @property
    def has_currency(self) -> bool:
        return any(is_word("currency", parse_number(cell).unit) for cell in self.sample[:40])


def describe(field: Field, till: Till, dates_across: bool) -> Field:
    """The field with the role, date and store that its header names."""
    parts = list(field.stack)
    if dates_across:
        for n, part in enumerate(parts):
            if (words := _beside_date(part)) is not None:
                field, parts[n] = replace(field, when=part), words
                break
        parts = [part for part in parts if part and not (field.when and part.lower() in numbered("weekdays"))]
        if field.when and not parts:
            return replace(field, role="units")
    if store_column := _store_column(" ".join(parts), till):
        return replace(field, role=store_column[0], store=store_column[1])
    is_total = len(parts) > 1 and any(is_word("total", p) or is_word("all_stores", p) for p in parts[:-1])
    is_total |= len(parts) > 1 and is_word("total", parts[-1]) and role_name(parts[0]) in ("stock", *COUNTS)
    if is_total:
        parts = [part for part in parts if not is_word("total", part) and not is_word("all_stores", part)]
    if not (found := role_of(" ".join(parts), till) or _stacked_role(parts, till)):
        return field
    role, rank = found
    if role == "sales" and is_word("measure", re.findall(r"[^\s,()]+", field.header)[-1].rstrip(".")):
        role = "units"  # "Sales (pcs)"
    if role in ("stock", *COUNTS) and rank >= 0:  # a till's own names mean what its entry says
        role = _qualified_count(role, " ".join(parts))
    unknown = [part for part in parts if role_name(part, till) in (None, "store") and not is_unit_label(part)]
    bracket = re.search(r"\((.+)\)$", field.header)
    qualifier = " ".join(unknown) or (bracket[1] if bracket and not is_unit_label(bracket[1]) else "")
    return replace(
        field,
        named=role,
        role="" if role == "other" else role,
        rank=rank + _TOTAL * is_total,
        qualifier=qualifier,
    )


def _qualified_count(role: str, header: str) -> str:
    """What "Stock (min)" or "Sold, £" holds, which is not what its first word says."""
    said = re.search(r"(?:[(\[,]|\s(?=\W+$)) ?([^()\[\],]+?)\.?[)\]]?$", header)
    if not said:
        return role
    if is_word("currency", said[1]) or is_word("worth", said[1]):
        return "revenue" if role in ("units", "net_units") else "other"
    return "other" if is_word("not_a_count", said[1]) else role


def _beside_date(part: str) -> str | None:
    """For a header that is a date, the name of the measure beside it, if any. None for other headers."""
    if not is_date(part) or re.search(r"\(\d{8}\)", part):  # Shopify marks a comparison period so
        return None
    rest = min((find_spans(part, order, True).rest for order in ("dmy", "mdy")), key=len)
    name = " ".join(words_beside(rest))
    found = role_of(name) if name else None
    if found and found[0] in MEASURES:
        return name
    return "" if not name or mentions("week", name) or mentions("start", name) else None


def _store_column(header: str, till: Till) -> tuple[str, str] | None:
    for pattern, role in till.store_columns.items():
        if found := re.fullmatch(pattern, header, re.IGNORECASE):
            return role, found[1].replace("_", " ")
    found = re.fullmatch(r"([^\[]+)\[(.+)\]", header)
    if found and role_name(found[1]) == "stock" and not is_unit_label(found[2]):
        return "stock", found[2]
    return None


def _stacked_role(parts: list[str], till: Till) -> tuple[str, int] | None:
    """The lowest name counts, but a name above says what a plain "Quantity" or "Amount" is of."""
    found = [known for part in parts if (known := role_of(part, till))]
    if (
        len(found) > 1
        and is_unit_label(parts[-1])
        and found[0][0] not in ("sales", "revenue", "other", *ITEM)
    ):
        found = found[:1]  # "Price" over "each"
    if not found:
        return None
    *above, (role, rank) = found
    ranks = dict(above)
    if "other" in ranks:
        return "other", rank
    if role == "stock" and ranks.keys() & {"revenue", "cost", "total_cost"}:
        return "other", rank
    if role == "price" and "stock" in ranks and not mentions("retail", parts[-1]):
        return "cost", rank + INEXACT  # stock is valued at cost
    for group in ("stock", "refunded", "delivered"):
        if group in ranks and role == "quantity":
            return group, ranks[group]
        if group in ranks and role in ("revenue", "sales", "gross"):
            return "other", rank
    if role == "quantity" and ranks.keys() & {"units", "sales"}:
        return "units", rank
    is_inherited = not role_of(parts[-1], till) and not is_unit_label(parts[-1])
    return role, rank + (INEXACT if is_inherited and role in (*MONEY, *COUNTS) else 0)
