"""Giving each row's item its key and name, and gathering what the file says about each item."""

import re

import numpy as np
import pandas as pd

from forecasting import tables
from forecasting.i18n import tr
from forecasting.tills.formats.cells import Cells, joined, unusable
from forecasting.tills.rows.body import Body
from forecasting.tills.rows.units import in_our_units
from forecasting.tills.values.codes import ROUNDED_CODE, as_written, shared, without_number_format
from forecasting.tills.vocabulary import fold, is_word, numbered

_WEEKDAYS = ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")
_MUST_BE_POSITIVE = ("pack", "order_every_days", "shelf_life_days")


def identify_items(body: Body) -> None:
    """Sets the derived roles "key" (with one code for each item), "full_name" and "good_barcode"."""
    names, variants = body.text("name"), _variants(body)
    codes, barcodes = _usable_codes(body, "sku"), _usable_codes(body, "barcode")
    if pattern := body.till.code_in_name:
        codes = codes.where(
            codes.filled, names.map(lambda text: (re.fullmatch(pattern, text) or ["", ""])[1])
        )
        names = names.map(lambda text: (re.fullmatch(pattern, text) or ["", "", text])[2])
    names = joined(names, variants, " - ") if variants.filled.any() else names
    names = names.one_spelling()
    codes = codes.where(codes.filled, barcodes) if barcodes.filled.any() else codes
    if names.filled.any() and codes.filled.any():
        codes = _reconciled(body, codes, names, variants)
    keys = codes if codes.filled.all() else codes.where(codes.filled, names)
    if not keys.filled.all():
        raise unusable(
            tr(
                "Row {row} has no item name, and a spreadsheet has rounded its code to a number such "
                "as 2.1E+11.",
                row=body.row_number(keys.filled.argmin()),
            ),
            tr("Export the file again, and import it without opening it in Excel."),
        )
    keys = keys.map()
    _note_lookalikes(body, keys)
    body.set_text("key", keys)
    body.set_text("full_name", names)
    body.set_text("good_barcode", barcodes)


def product_table(body: Body, newest_last: np.ndarray | None = None) -> pd.DataFrame:
    """One row for each item, in the order of the key's codes. Where its rows differ, the last one counts."""
    order = slice(None) if newest_last is None else newest_last
    keys = body.text("key")
    groups, count = keys.codes[order], len(keys.texts)
    table: dict[str, object] = {"sku": keys.texts}
    for name, kind in tables.PRODUCTS.items():
        role = {"name": "full_name", "barcode": "good_barcode"}.get(name, name)
        if name == "sku" or not body.has(role) or (name == "price" and body.kind in ("sales", "plan")):
            continue
        if kind == tables.TEXT:
            column = _order_days(body) if name == "order_days" else body.text(role)
            table[name] = _last_text(column, name, order, groups, count)
        elif name != "cost" or body.kind != "sales":
            table[name] = last_known(_term(body, name)[order], groups, count)
    return tables.conform(pd.DataFrame(table), tables.PRODUCTS)


def last_known(values: np.ndarray, groups: np.ndarray, count: int) -> np.ndarray:
    known, last = ~np.isnan(values), np.full(count, np.nan)
    last[groups[known]] = values[known]
    return last


def _last_text(column: Cells, name: str, order: np.ndarray | slice, groups: np.ndarray, count: int) -> object:
    last = Cells(column.codes[order], column.texts, column.raw).last_filled(groups, count)
    if name in ("category", "supplier", "brand", "unit", "country"):
        last = last.map(lambda text: "" if is_word("no_category", text) else text).one_spelling()
    return last.strings()


def _usable_codes(body: Body, role: str) -> Cells:
    """Each row's code from the best column that has one."""
    found = Cells.repeat("", len(body))
    for n, field in enumerate(body.layout.of(role)):
        column = without_number_format(as_written(body.column(field)))
        if any(map(ROUNDED_CODE.fullmatch, column.texts)) and (rows := _damaged_rows(body, column)).any():
            body.note(
                tr(
                    "A spreadsheet has rounded {count} codes under '{column}' to numbers such as {text}. "
                    "They were not used.",
                    count=f"{rows.sum():,}",
                    column=field.header,
                    text=column[rows.argmax()],
                )
            )
            column = column.only(~rows)
        if role == "barcode":
            column = column.map(lambda text: "" if is_word("no_code", text) else re.split(r"[,;] ?", text)[0])
        found = found.where(found.filled, column) if n else column
    return found


def _damaged_rows(body: Body, column: Cells) -> np.ndarray:
    """A round number in full is a real code unless different items share it."""
    rounded = column.each(lambda text: bool(ROUNDED_CODE.fullmatch(text)))
    return rounded & (~column.each(str.isdigit) | shared(column.map(), body.text("name")))


def _note_lookalikes(body: Body, keys: Cells) -> None:
    alike = Cells(np.arange(len(keys.texts)), keys.texts, keys.raw).one_spelling()
    if len(alike.texts) < len(keys.texts):
        pair = keys.texts[alike.codes == np.bincount(alike.codes).argmax()]
        body.note(
            tr(
                "Codes that look alike, such as '{one}' and '{other}', count as different items.",
                one=pair[0],
                other=pair[1],
            )
        )


def _variants(body: Body) -> Cells:
    fields = sorted(body.layout.of("variant"), key=lambda field: field.position)
    columns = [body.column(field) for field in fields] or [body.text("variant")]
    first, *others = (
        column.map(lambda text: "" if is_word("no_variant", text) else text) for column in columns
    )
    for other in others:
        first = joined(first, other, " / ")
    return first


def _reconciled(body: Body, codes: Cells, names: Cells, variants: Cells) -> Cells:
    codes = codes.map()
    if (several := shared(codes, names)).any():
        codes = codes.only(~(several & codes.each(lambda text: is_word("no_code", text))))
        if (split := shared(codes, variants)).any():
            codes = joined(codes, variants.only(split), " - ")
        if (several := shared(codes, names)).any():
            count, example = len(np.unique(codes.codes[several])), codes[several.argmax()]
            body.note(
                tr(
                    "Codes with more than one name ({count}, such as {example}) each count as one item.",
                    count=f"{count:,}",
                    example=example,
                )
            )
    if codes.filled.all() or body.kind != "sales":
        return codes
    # An item that was given its code during the period is still one item.
    by_name = codes.last_filled(names.codes, len(names.texts)).take(names.codes)
    return codes.where(codes.filled | shared(names, codes) | ~names.filled, by_name)


def _term(body: Body, name: str) -> np.ndarray:
    field = body.layout.of(name)[0]
    if name == "do_not_order":
        wrong = body.column(field).each(
            lambda t: not any(is_word(kind, t) for kind in ("yes", "no", "nothing"))
        )
        _refuse(body, name, wrong, tr("Give yes or no, or leave the cell empty."))
        return body.flags(field)
    if name not in tables.TERMS:
        values = in_our_units(body, field, body.numbers(field))
        return np.where(values > 0, values, np.nan)  # tills write 0 for a price or cost that nobody entered
    values = in_our_units(body, field, body.numbers(field, essential=True))
    if name == "service_level":
        values = np.where(values > 1, values / 100, values)
        wrong = (values <= 0) | (values >= 1) | ((values > 0.01) & (values < 0.1))
        _refuse(
            body, name, wrong, tr("Give a level below 100%, such as 95% or 0.95, or leave the cell empty.")
        )
    _refuse(body, name, values < 0, tr("Give a number that is not negative, or leave the cell empty."))
    return np.where(values == 0, np.nan, values) if name in _MUST_BE_POSITIVE else values


def _order_days(body: Body) -> Cells:
    """As "Mon Thu", from any language's names and from ranges such as Mon-Fri."""
    known = numbered("weekdays")

    def standard(text: str) -> str:
        days: set[int] = set()
        for first, last in re.findall(r"([^\W\d_]+)\.?(?: ?[-–] ?([^\W\d_]+))?", fold(text)):
            start, end = (
                known.get(name) or known.get(name.removesuffix("s")) for name in (first, last or first)
            )
            if start and end:
                days |= {(start - 1 + step) % 7 for step in range((end - start) % 7 + 1)}
            elif first != "and":
                return "?"
        return " ".join(_WEEKDAYS[day] for day in sorted(days)) or ("" if is_word("nothing", text) else "?")

    column = body.text("order_days").map(standard)
    _refuse(
        body,
        "order_days",
        column.each("?".__eq__),
        tr("Give weekdays such as Mon Thu, or leave the cell empty."),
    )
    return column


def _refuse(body: Body, role: str, wrong: np.ndarray, remedy: str) -> None:
    if wrong.any():
        row, field = wrong.argmax(), body.layout.of(role)[0]
        cause = tr(
            "Row {row} has '{text}' under '{column}'.",
            row=body.row_number(row),
            text=body.column(field)[row][:40],
            column=field.header,
        )
        raise unusable(cause, remedy)
