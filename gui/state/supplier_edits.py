"""Changes to suppliers, to what they ask for our items, and to the links between items."""

from collections.abc import Callable, Collection, Mapping

from forecasting import shop as shops
from forecasting.i18n import tr, tr_count
from forecasting.shop import Shop
from gui.state.edits import Context, Edit, Undo

Values = Mapping[str, str | float | None]


def save_supplier(earlier: str, name: str, details: Values, terms: Values) -> Edit:
    """With no `earlier` name, it is a new one."""

    def write(shop: Shop) -> None:
        if earlier:
            shops.rename_supplier(shop, earlier, name)
        shops.set_supplier(shop, name, details)
        shops.set_group_terms(shop, "supplier", {name: terms})

    return _undoable(tr("change of supplier"), tr("Saved {supplier}.", supplier=name), write)


def merge_suppliers(earlier: str, name: str) -> Edit:
    outcome = tr("{earlier} is now part of {supplier}.", earlier=earlier, supplier=name)
    return _undoable(
        tr("merge of suppliers"), outcome, lambda shop: shops.rename_supplier(shop, earlier, name)
    )


def set_offer(sku: str, supplier: str, terms: Values) -> Edit:
    return _of_terms(lambda shop: shops.set_offer(shop, sku, supplier, terms), sku)


def remove_offer(sku: str, supplier: str) -> Edit:
    return _of_terms(lambda shop: shops.remove_offer(shop, sku, supplier), sku)


def prefer(sku: str, supplier: str) -> Edit:
    outcome = tr("It is ordered from {supplier} from now on.", supplier=supplier)
    values = {sku: {"supplier": supplier}}
    return _undoable(
        tr("change of supplier"), outcome, lambda shop: shops.set_product_fields(shop, values), {sku}
    )


def move_line(sku: str, supplier: str) -> Edit:
    outcome = tr("It is on the order to {supplier}, this once.", supplier=supplier)
    return _undoable(
        tr("change of supplier"), outcome, lambda shop: shops.move_line(shop, sku, supplier), {sku}
    )


def set_matches(matches: Mapping[tuple[str, str], str], moves: Mapping[str, str]) -> Edit:
    """`moves` gives, by sku, the supplier from whom to order it from now on."""

    def write(shop: Shop) -> None:
        shops.set_matches(shop, matches)
        if moves:
            shops.set_product_fields(shop, {sku: {"supplier": supplier} for sku, supplier in moves.items()})

    return _undoable(tr("matches"), tr("The matches are saved."), write)


def set_recipe(sku: str, amounts: Mapping[str, float]) -> Edit:
    return _undoable(
        tr("recipe"), tr("The recipe is saved."), lambda shop: shops.set_recipe(shop, sku, amounts)
    )


def merge_items(heirs: Mapping[str, str]) -> Edit:
    """By the old item's sku, the one that takes over its history."""
    outcome = tr_count("{count} item is merged.", "{count} items are merged.", len(heirs))
    return _undoable(tr("merge of items"), outcome, lambda shop: shops.merge_items(shop, heirs))


def keep_apart(skus: Collection[str]) -> Edit:
    """An item that replaces itself is neither linked to another by its name, nor offered as a duplicate."""
    outcome, values = tr("They count as separate items."), {sku: {"replaces": sku} for sku in skus}
    return _undoable(tr("separation of items"), outcome, lambda shop: shops.set_product_fields(shop, values))


def _of_terms(write: Callable[[Shop], None], sku: str) -> Edit:
    return _undoable(tr("change of terms"), tr("Terms saved."), write, {sku})


def _undoable(
    label: str, outcome: str, write: Callable[[Shop], None], skus: Collection[str] | None = None
) -> Edit:
    def run(at: Context) -> Undo:
        go_back = shops.keep_entries(at.shop)
        write(at.shop)
        return go_back

    return Edit(label, outcome, run, skus)
