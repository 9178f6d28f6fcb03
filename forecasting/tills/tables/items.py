"""Giving each row's item its key and name."""

import re
from difflib import SequenceMatcher
from itertools import pairwise

import numpy as np
import pandas as pd

from forecasting.i18n import tr
from forecasting.tills.formats.cells import Cells, combinations, joined, unusable
from forecasting.tills.limits import check_shop_size
from forecasting.tills.roles import DATES
from forecasting.tills.rows.body import Body
from forecasting.tills.values.codes import ROUNDED_CODE, as_written, shared, without_number_format
from forecasting.tills.vocabulary import fold, is_word

_ALIKE = 0.8  # names this similar are spellings of one
_RIVAL_SHARE = 0.2  # of a code's rows; a rarer name for it is a slip or a remark


def names_and_codes(body: Body) -> tuple[Cells, Cells, Cells]:
    """Each row's name with its variant, its code and its barcode."""
    names, variants = body.text("name"), _variants(body)
    codes, barcodes = _usable_codes(body, "sku"), _usable_codes(body, "barcode")
    if pattern := body.till.code_in_name:
        codes = codes.where(
            codes.filled, names.map(lambda text: (re.fullmatch(pattern, text) or ["", ""])[1])
        )
        names = names.map(lambda text: (re.fullmatch(pattern, text) or ["", "", text])[2])
    names = joined(names, variants, " - ") if variants.filled.any() else names
    return names.one_spelling(), codes, barcodes


def identify_items(body: Body, days: np.ndarray | None = None) -> None:
    """Sets the derived roles "key" (with one code for each item), "full_name" and "good_barcode".

    `days` are those of the rows, where they are dated sales.
    """
    names, codes, barcodes = names_and_codes(body)
    has_own_code = codes.filled
    codes = codes.where(codes.filled, barcodes) if barcodes.filled.any() else codes
    if names.filled.any() and codes.filled.any():
        codes = _reconciled(body, codes, names, has_own_code, days)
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
    if (
        body.has("brand")
        and (apart := shared(keys, brands := body.text("brand").one_spelling()) & ~codes.filled).any()
    ):
        names = joined(brands.only(apart), names, " ")
        keys = codes.where(codes.filled, names)
    keys = _priced_apart(body, keys, codes.filled)
    check_shop_size(len(keys.texts), len(body.text("store").map().texts))
    _note_lookalikes(body, keys)
    body.set_text("key", keys)
    body.set_text("full_name", names)
    body.set_text("good_barcode", barcodes)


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
                    count=rows.sum(),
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


def _reconciled(
    body: Body, codes: Cells, names: Cells, has_own_code: np.ndarray, days: np.ndarray | None
) -> Cells:
    codes, variants = codes.map(), _variants(body)
    if (several := shared(codes, names)).any():
        codes = codes.only(~(several & codes.each(lambda text: is_word("no_code", text))))
        if (split := shared(codes, variants)).any():
            codes = joined(codes, variants.only(split), " - ")
        if (apart := _are_different_goods(body, codes, names, has_own_code, days)).any():
            body.note(
                tr(
                    "Codes that different goods share, such as {example}, were not used. "
                    "Those goods go by their names.",
                    example=codes[apart.argmax()],
                )
            )
            codes = codes.only(~apart)
        if (several := shared(codes, names)).any():
            count, example = len(np.unique(codes.codes[several])), codes[several.argmax()]
            body.note(
                tr(
                    "Codes with more than one name ({count}, such as {example}) each count as one item.",
                    count=count,
                    example=example,
                )
            )
    if codes.filled.all() or body.kind != "sales":
        return codes
    # An item that was given its code during the period is still one item.
    by_name = codes.last_filled(names.codes, len(names.texts)).take(names.codes)
    return codes.where(codes.filled | shared(names, codes) | ~names.filled, by_name)


def _are_different_goods(
    body: Body, codes: Cells, names: Cells, has_own_code: np.ndarray, days: np.ndarray | None
) -> np.ndarray:
    """The rows whose code goes with unlike names at one time and place.

    A renamed item has its names in turn, so in a period's totals only a shared barcode is evidence.
    """
    is_list = body.kind != "sales"
    is_dated = days is not None and days.min() < days.max()
    rows = shared(codes, names) & names.filled & (is_list or is_dated or ~has_own_code)
    places = combinations(body.text("store").map().codes, body.text("supplier").map().codes * is_list)[0]
    table = {"code": codes.codes, "place": places, "name": names.codes, "day": days if is_dated else 0}
    spans = pd.DataFrame(table)[rows].groupby(["code", "place", "name"])["day"].agg(["min", "max", "size"])
    total = spans.groupby(["code", "place"])["size"].transform("sum")
    spans = spans[spans["size"] >= _RIVAL_SHARE * total * is_dated].reset_index()
    rivals = spans.sort_values(["code", "place", "min"]).itertuples(index=False)
    apart = [
        one.code
        for one, other in pairwise(rivals)
        if one[:2] == other[:2]
        and (other.min < one.max or not is_dated)
        and not _are_alike(names.texts[one.name], names.texts[other.name])
    ]
    return np.isin(codes.codes, apart) & names.filled


def _are_alike(one: str, other: str) -> bool:
    one, other = fold(one), fold(other)
    return (
        re.findall(r"\d+", one) == re.findall(r"\d+", other)
        and SequenceMatcher(None, one, other).ratio() >= _ALIKE
    )


def _priced_apart(body: Body, keys: Cells, has_code: np.ndarray) -> Cells:
    """In a list with no codes, one name at two prices is two goods. Batches differ only in their cost."""
    prices = body.layout.of("price")[:1] or ([] if body.has("stock") else body.layout.of("cost")[:1])
    if body.kind not in ("stock", "products") or not prices or body.layout.has(*DATES):
        return keys
    price = body.column(prices[0]).map()
    place = joined(joined(keys, body.text("store"), "|"), body.text("supplier"), "|")
    if not (apart := shared(place, price) & ~has_code).any():
        return keys
    body.note(
        tr(
            "Items with one name and different prices, such as {example}, were kept apart.",
            example=keys[apart.argmax()],
        )
    )
    return joined(keys, price.only(apart), " @ ")
