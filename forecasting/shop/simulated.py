"""The only way to make a simulated shop file."""

from collections.abc import Sequence
from dataclasses import asdict
from datetime import datetime

from forecasting import tables
from forecasting.errors import InputError
from forecasting.i18n import tr
from forecasting.shop.entries import store_group_terms, store_settings, store_spans
from forecasting.shop.imports import store_readings
from forecasting.shop.orders import store_order
from forecasting.shop.records import Records
from forecasting.shop.shop_file import Shop
from forecasting.shop.suppliers import store_supplier_rows
from forecasting.tills import Reading


def store_simulation(shop: Shop, readings: Sequence[Reading], records: Records) -> None:
    """Fills a new shop with the readings, and with all that a manager would have typed of `records`."""
    with shop.writing() as change:
        if change.next_rank() > 1:
            raise InputError(
                shop.path.name, tr("It already holds a shop."), tr("Choose a new file for simulated data.")
            )
        store_settings(change, asdict(records.settings) | {"simulated": True})
        store_readings(change, readings, datetime.now())
        for scope, terms in records.group_terms.groupby("scope"):
            store_group_terms(change, scope, terms.set_index("name")[list(tables.TERMS)].to_dict("index"))
        details = records.suppliers.melt(ignore_index=False).join(records.suppliers["supplier"])
        store_supplier_rows(change, list(details[["supplier", "variable", "value"]].itertuples(False, None)))
        store_spans(change, "events", records.events)
        for (_, supplier, placed), lines in records.deliveries.groupby(["order_id", "supplier", "placed"]):
            store_order(change.db, supplier, lines, placed)
