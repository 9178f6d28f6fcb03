"""The lines of a price list or a delivery note, in single units."""

from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from forecasting import tables
from forecasting.i18n import tr
from forecasting.tills.formats.cells import Cells, joined, unusable
from forecasting.tills.layout.supplier_files import has_counted_packs
from forecasting.tills.reading import supplier_keys
from forecasting.tills.rows.body import Body
from forecasting.tills.rows.day_columns import NO_DAY, as_timestamps, column_days, day_number
from forecasting.tills.rows.omissions import Omission
from forecasting.tills.rows.units import in_whole_currency, refuse_money, units_in_packs
from forecasting.tills.tables.items import names_and_codes
from forecasting.tills.tables.lists import store_column
from forecasting.tills.values.captions import Captions, certain, stated_period
from forecasting.tills.values.packs import counted_pack, size_within
from forecasting.tills.vocabulary import mentions, role_name


def supplier_tables(body: Body, captions: Captions) -> dict[str, Any]:
    _remove_other_rows(body)
    if not len(body):
        raise unusable(
            tr("It has no lines of goods with a price or a quantity."),
            tr("Check that this is the right file."),
        )
    names, codes, barcodes = names_and_codes(body)
    cost, pack, delivered = _in_single_units(body, names)
    sizes = body.text("pack").map(size_within).only(names.filled & ~names.each(size_within))
    lines = {
        "supplier": _suppliers(body, captions).strings(),
        "store": store_column(body).strings(),
        "supplier_code": codes.strings(),
        "barcode": barcodes.strings(),
        "name": joined(names, sizes, " ").strings(),
        "cost": np.where(cost > 0, cost.round(6), np.nan),
        "pack": np.where(pack > 0, pack, np.nan),
    }
    if body.kind == "delivery":
        lines |= {"delivered": delivered, "date": as_timestamps(_days(body, captions))}
    table = tables.conform(pd.DataFrame(lines), tables.SUPPLIER_LINES)
    if (unnamed := (supplier_keys(table) == "").to_numpy()).any():
        body.count_out(Omission.NO_ITEM, int(unnamed.sum()), float(table["delivered"][unnamed].sum()))
    return {"supplier_lines": table[~unnamed].reset_index(drop=True)}


def _remove_other_rows(body: Body) -> None:
    """Signatures and terms of trade follow the last line, and may stand in any column."""
    if body.kind == "price_list":
        fields = body.layout.of("cost", "case_cost")
        body.leave_out(~(body.amounts(fields) > 0), Omission.NO_PRICE)
        return
    is_line = ~np.isnan(body.amounts())
    body.leave_out(~np.logical_or.accumulate(is_line[::-1])[::-1], Omission.NO_QUANTITY)
    refuse_money(body, body.quantity_fields[0])
    body.leave_out(np.isnan(body.numbers(body.quantity_fields[0], essential=True)), Omission.NO_QUANTITY)


def _in_single_units(body: Body, names: Cells) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The cost of one unit, the units in a pack, and the units delivered."""
    unit_cost, case_cost, total = (_money(body, role) for role in ("cost", "case_cost", "revenue"))
    quantity, pack = body.amounts(), units_in_packs(body)
    is_case = body.text("unit").each(partial(mentions, "packs"))
    if not body.has("pack"):
        are_named = any(map(has_counted_packs, body.layout.of("name")))
        pack = np.where(is_case | are_named, names.each(counted_pack, float), np.nan)
    ratio = case_cost / unit_cost
    pack = np.where(np.isnan(pack) & np.isclose(ratio, ratio.round(), rtol=0.02), ratio.round(), pack)
    # A line that is counted in cases is priced by the case too.
    by_the_case = is_case & np.isnan(case_cost) & (pack > 0)
    case_cost, unit_cost = (
        np.where(by_the_case, unit_cost, case_cost),
        np.where(by_the_case, np.nan, unit_cost),
    )
    cost = np.where(np.isnan(unit_cost), case_cost / np.where(pack > 0, pack, np.nan), unit_cost)
    if (np.isnan(cost) & (case_cost > 0)).any():
        body.note(tr("Prices of whole packs were not used where no pack size is given."))
    for field in body.layout.of("cost") if ((pack > 1) & (unit_cost > 0)).any() else ():
        if not mentions("one_unit", field.header):
            body.note(
                tr(
                    "The prices under '{column}' were taken to be for one unit, not a pack.",
                    column=field.header,
                )
            )
    header = " ".join(field.header for field in body.quantity_fields)
    said = (
        mentions("packs", header)
        | (is_case & (pack > 0))
        | ((case_cost > 0) & np.isnan(unit_cost) & (not mentions("one_unit", header)))
    )
    # The line's total, where there is one, shows what the quantity counts.
    in_cases = np.where(
        np.isclose(total, quantity * cost, rtol=0.02),
        False,
        np.isclose(total, quantity * pack * cost, rtol=0.02) | said,
    )
    if (in_cases & ~(pack > 0) & (quantity > 0)).any():
        body.note(
            tr(
                "'{column}' is in packs. Where no pack size is given, a pack counts as one unit sold.",
                column=header,
            )
        )
    units = np.where(in_cases & (pack > 0), quantity * pack, quantity)
    paid = total / np.where((units != 0) & ~(in_cases & ~(pack > 0)), units, np.nan)
    return np.where(np.isnan(cost), paid, cost), pack, units


def _money(body: Body, role: str) -> np.ndarray:
    for field in body.layout.of(role)[:1]:
        values = in_whole_currency(field, body.numbers(field))
        return np.where(values != 0, values, np.nan)
    return np.full(len(body), np.nan)


def _suppliers(body: Body, captions: Captions) -> Cells:
    """The one that the user named, unless the file tells several apart; or else that of a title."""
    own = body.text("supplier").one_spelling()
    if body.options.supplier and len(own.texts) < 2:
        return Cells.repeat(body.options.supplier, len(body))
    settings = (title.partition(":") for title in captions.titles)
    titled = next((name.strip() for label, _, name in settings if role_name(label) == "supplier"), "")
    return own.map(lambda text: text or body.options.supplier or titled)


def _days(body: Body, captions: Captions) -> np.ndarray:
    """Each line's own date, or else the note's. With neither, it is left for the day of the import."""
    if body.has("date"):
        return column_days(body, "date", captions)[0]
    # A note may also give the days of the order and of payment.
    titles = tuple(sorted(captions.titles, key=lambda title: not mentions("arrival", title)))
    stated = (
        None
        if body.options.period
        else stated_period(replace(captions, titles=titles), body.options.date_order)
    )
    day = body.options.period[1] if body.options.period else stated and certain(stated).last
    return np.full(len(body), day_number(day) if day else NO_DAY)
