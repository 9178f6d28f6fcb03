"""A process for tests to kill: it writes to a shop without end, and counts the saved writes."""

from itertools import count

from forecasting.shop import Shop, add_imports, schema, set_product_fields
from tests.shop.readings import daily

SKUS = [f"item {number}" for number in range(2000)]


def rewrite_edits(db):
    """A slow upgrade that would show if it stopped half-way."""
    db.execute("PRAGMA cache_size = 1")
    for change in (0.5, -0.5) * 3:
        db.execute("UPDATE product_edits SET value = value + ?", (change,))


def write_for_ever(job, path, saved):
    shop = Shop(path)
    readings = [daily(0, [1] * 30, sku=sku, store=sku) for sku in ("tea", "jam")]
    saved.value = 0
    for number in count(1):
        if job == "import":
            add_imports(shop, readings)
        elif job == "edit":
            set_product_fields(shop, {sku: {"pack": number} for sku in SKUS})
        else:
            schema.STEPS.append(rewrite_edits)
            shop.revision()
        saved.value = number
