"""What the manager types about goods: their fields, their suppliers' terms, and their recipes."""

from collections.abc import Iterable, Mapping

import pandas as pd

from forecasting import tables
from forecasting.errors import InputError
from forecasting.i18n import tr
from forecasting.shop.catalogue import Catalogue
from forecasting.shop.database import delete
from forecasting.shop.entries import Value, checked
from forecasting.shop.links import refuse_cycles
from forecasting.shop.loading import load_catalogue
from forecasting.shop.offers import CHOSEN, OFFER_TERMS, OFFERED, THIS_ORDER
from forecasting.shop.products import FORECAST_FIELDS
from forecasting.shop.shop_file import Change, Shop

_EDITABLE = {name: kind for name, kind in tables.PRODUCTS.items() if name != "sku"}
_Entry = tuple[str, str, str, Value]  # sku, supplier, field and value


def set_product_fields(shop: Shop, values: Mapping[str, Mapping[str, Value]]) -> None:
    """`values` is {sku: {field: value}}. None, NaN or "" blanks a field, whatever was imported.

    An edit stands until a later list gives that field. An unknown sku becomes a new product. Terms such as
    the cost are those of the item's supplier, and stay with that supplier if the item gets another.
    """
    typed = {
        sku: {name: checked(name, value, _EDITABLE) for name, value in own.items()}
        for sku, own in values.items()
    }
    with shop.writing() as change:
        before = _catalogue(shop, change)
        current = dict(
            zip(before.products["sku"].tolist(), before.products["supplier"].tolist(), strict=True)
        )
        chosen = {sku: str(own["supplier"] or "") for sku, own in typed.items() if "supplier" in own}
        _store_entries(change, _moves(change, before, chosen))
        rank, fields, terms = change.next_rank(), [], []
        for sku, own in typed.items():
            supplier = chosen.get(sku, current.get(sku, ""))
            for name, value in own.items():
                if supplier and name in OFFER_TERMS:
                    terms.append((sku, supplier, name, value))
                else:
                    fields.append((sku, name, value, rank))
        change.db.executemany("INSERT OR REPLACE INTO product_edits VALUES (?, ?, ?, ?)", fields)
        _store_entries(change, terms)
        change.alters_forecast |= any(name in FORECAST_FIELDS for _, name, _, _ in fields)
        if any(name == "replaces" for _, name, _, _ in fields):
            _refuse_cycles(shop, change)


def reset_product_fields(shop: Shop, skus: Iterable[str], fields: Iterable[str] = tuple(_EDITABLE)) -> None:
    """Drops the manager's edits, so that the imported values show again."""
    fields = list(fields)
    fields += [CHOSEN, THIS_ORDER] * ("supplier" in fields)
    keys = pd.DataFrame([(sku, name) for sku in skus for name in fields], columns=["sku", "field"])
    with shop.writing() as change:
        delete(change.db, "product_edits", keys)
        delete(change.db, "offer_edits", keys)
        change.alters_forecast |= any(name in FORECAST_FIELDS for name in fields)


def set_offer(shop: Shop, sku: str, supplier: str, terms: Mapping[str, Value]) -> None:
    """What this supplier asks for the item. It becomes one of the item's suppliers, if it was not."""
    entries = [(sku, supplier, name, checked(name, value, tables.OFFERS)) for name, value in terms.items()]
    with shop.writing() as change:
        _store_entries(change, [(sku, supplier, OFFERED, 1.0), *entries])


def remove_offer(shop: Shop, sku: str, supplier: str) -> None:
    with shop.writing() as change:
        _store_entries(change, [(sku, supplier, name, None) for name in (OFFERED, THIS_ORDER, *OFFER_TERMS)])


def move_line(shop: Shop, sku: str, supplier: str) -> None:
    """Orders the item from this one of its suppliers until an order for it is placed."""
    with shop.writing() as change:
        end_moves(change, [sku])
        _store_entries(change, [(sku, supplier, THIS_ORDER, 1.0)])


def end_moves(change: Change, skus: Iterable[str]) -> None:
    delete(change.db, "offer_edits", pd.DataFrame({"sku": list(skus), "field": THIS_ORDER}))


def set_recipe(shop: Shop, sku: str, amounts: Mapping[str, float]) -> None:
    """How much of each ingredient selling one of the item uses. With none, it is bought as it is sold."""
    if not all(0 < amount < float("inf") for amount in amounts.values()):
        raise InputError("", tr("An ingredient needs an amount above zero."), tr("Check the figure."))
    with shop.writing() as change:
        rank = change.next_rank()
        change.db.execute("DELETE FROM recipes WHERE sku = ?", (sku,))
        rows = [(sku, *part, rank) for part in (amounts or {"": 0.0}).items()]
        change.db.executemany("INSERT INTO recipes VALUES (?, ?, ?, ?)", rows)
        _refuse_cycles(shop, change)
        change.alters_forecast = True


def merge_items(shop: Shop, heirs: Mapping[str, str]) -> None:
    """By old sku, the item that takes over its history. If that replaces one already, they form a chain."""
    products = shop.load().as_entered.products
    replaced = {
        new: own for new, own in zip(products["sku"], products["replaces"], strict=True) if own != new
    }
    values = {}
    for old, sku in heirs.items():
        seen = set()
        while replaced.get(sku, "") not in ("", old) and sku not in seen:
            seen.add(sku)
            sku = replaced[sku]
        replaced[sku], values[sku] = old, {"replaces": old}
    set_product_fields(shop, values)


def _moves(change: Change, before: Catalogue, chosen: Mapping[str, str]) -> list[_Entry]:
    """The terms that an item has had stay behind with the supplier that it leaves."""
    end_moves(change, chosen)
    offers = before.offers
    left = offers[(offers["preferred"] == 1) & offers["sku"].isin(list(chosen))]
    left = left[left["supplier"] != left["sku"].map(chosen)]
    own = before.entries[before.entries["supplier"] == ""]
    unattributed = set(zip(own["sku"].tolist(), own["field"].tolist(), strict=True))
    entries: list[_Entry] = []
    for offer in left.to_dict("records"):
        sku, supplier = offer["sku"], offer["supplier"]
        terms = {name: checked(name, offer[name], tables.OFFERS) for name in OFFER_TERMS}
        entries += [(sku, supplier, name, terms[name]) for name in terms if (sku, name) in unattributed]
        entries += [(sku, supplier, OFFERED, 1.0)] * any(value is not None for value in terms.values())
        entries += [(sku, chosen[sku], CHOSEN, 1.0)] * bool(chosen[sku])
    return entries


def _store_entries(change: Change, entries: Iterable[_Entry]) -> None:
    rank = change.next_rank()
    rows = [(*entry, rank) for entry in entries]
    change.db.executemany("INSERT OR REPLACE INTO offer_edits VALUES (?, ?, ?, ?, ?)", rows)


def _catalogue(shop: Shop, change: Change) -> Catalogue:
    return load_catalogue(change.db, shop.merged_imports(change.db))


def _refuse_cycles(shop: Shop, change: Change) -> None:
    after = _catalogue(shop, change)
    refuse_cycles(after.recipes, after.products)
