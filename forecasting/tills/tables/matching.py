"""Finding a file's items among those that the shop already knows."""

from dataclasses import replace

import pandas as pd

from forecasting.i18n import tr_count
from forecasting.tills.questions import some_of
from forecasting.tills.reading import Reading

SHORTEST_BARCODE = 6  # digits after the leading zeros; shorter codes are the shop's own
NAMES_SHOWN = 5


def match_items(reading: Reading, known_products: pd.DataFrame) -> Reading:
    """The reading under the shop's own skus, found by code, padded barcode or name.

    Items that are not found keep their key and are listed in `unmatched`. For a list they also get a
    note; in a sales file they are simply new. Two items of the file never become one.
    """
    ours = reading.products
    if ours.empty or known_products.empty:
        return reading
    found = _find(ours, known_products, by_name_too=reading.kind != "sales")
    lost = ours[found.isna()]
    notes = reading.notes
    if len(lost) and reading.kind != "sales":
        notes += (_unmatched_note(lost, len(ours)),)
    reading = replace(reading, notes=notes, unmatched=tuple(lost["sku"]))
    changed = found.notna() & (found != ours["sku"])
    return _rekeyed(reading, found[changed].set_axis(ours["sku"][changed])) if changed.any() else reading


def _find(ours: pd.DataFrame, known: pd.DataFrame, by_name_too: bool) -> pd.Series:
    found = ours["sku"].where(ours["sku"].isin(known["sku"]))
    for our_key, their_key in [
        (_code, _code),
        (_barcode, _barcode),
        (_barcode, _code_as_barcode),
        (_code_as_barcode, _barcode),
        (_code_as_barcode, _code_as_barcode),
        (_unpadded_code_and_name, _unpadded_code_and_name),
        (_name_as_key, _name),
        (_name, _name_as_key),
        *([(_name, _name), (_unpadded_code, _unpadded_code)] if by_name_too else []),
    ]:
        left, free = ours[found.isna()], known[~known["sku"].isin(found)]
        if left.empty or free.empty:
            break
        theirs, keys = _unique(their_key(free)), _unique(our_key(left))
        found = found.fillna(keys.map(free["sku"][theirs.index].set_axis(theirs)).astype("str"))
    return found


def _unique(keys: pd.Series) -> pd.Series:
    return keys[keys != ""].drop_duplicates(keep=False)


def _code(items: pd.DataFrame) -> pd.Series:
    return items["sku"].str.casefold()


def _unpadded_code(items: pd.DataFrame) -> pd.Series:
    """Excel drops leading zeros from a list that was opened and saved again."""
    return _digits(items["sku"], 1)


def _unpadded_code_and_name(items: pd.DataFrame) -> pd.Series:
    codes = _unpadded_code(items)
    return (codes + " " + _name(items)).where(codes != "", "")


def _barcode(items: pd.DataFrame) -> pd.Series:
    return _digits(items["barcode"], SHORTEST_BARCODE)


def _code_as_barcode(items: pd.DataFrame) -> pd.Series:
    return _digits(items["sku"], SHORTEST_BARCODE)


def _digits(codes: pd.Series, at_least: int) -> pd.Series:
    bare = codes.str.lstrip("0")
    return bare.where(bare.str.isdigit() & (bare.str.len() >= at_least), "")


def _name(items: pd.DataFrame) -> pd.Series:
    """Tills join a variant to its name with " - ", " / " or brackets, so these do not count."""
    names = items["name"].where(items["name"] != "", items["sku"])
    return names.str.casefold().str.replace(r"(?:\s[-–/](?=\s)|[\s()]|,\s)+", " ", regex=True).str.strip()


def _name_as_key(items: pd.DataFrame) -> pd.Series:
    return _name(items).where((items["name"] == items["sku"]) | (items["name"] == ""), "")


def _rekeyed(reading: Reading, new_keys: pd.Series) -> Reading:
    def rekey(table: pd.DataFrame, column: str = "sku") -> pd.DataFrame:
        return table.assign(**{column: table[column].map(new_keys).fillna(table[column]).astype("str")})

    return replace(
        reading,
        sales=rekey(reading.sales),
        products=rekey(rekey(rekey(reading.products), "like"), "replaces"),
        offers=rekey(reading.offers),
        recipes=rekey(rekey(reading.recipes), "ingredient"),
        stock=rekey(reading.stock),
        on_order=rekey(reading.on_order),
        plan=rekey(reading.plan),
    )


def _unmatched_note(lost: pd.DataFrame, total: int) -> str:
    names = some_of(lost["name"].where(lost["name"] != "", lost["sku"]).tolist(), NAMES_SHOWN)
    return tr_count(
        "{count} of {total} items match no known item by code, barcode or name: {names}.",
        "{count} of {total} items match no known item by code, barcode or name: {names}.",
        len(lost),
        total=total,
        names=names,
    )
