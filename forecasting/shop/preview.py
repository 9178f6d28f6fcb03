"""What an import would do, worked out before anything is stored."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import pandas as pd

from forecasting.i18n import tr
from forecasting.shop import notes
from forecasting.shop.fitting import fit_readings
from forecasting.shop.imports import refuse_if_simulated
from forecasting.shop.loading import load_known, load_records
from forecasting.shop.records import Records
from forecasting.shop.shop_file import Shop
from forecasting.shop.spans import DAY, count_days, find_gaps, join_spans, shared_spans
from forecasting.shop.stores import Stores
from forecasting.tills import Reading


@dataclass(frozen=True)
class ImportPreview:
    reading: Reading  # under the shop's skus; `unmatched` lists the items that the shop does not know
    replaced: pd.DataFrame  # tables.COVERED: days that the shop, or an earlier of these files, already has
    replaced_days: int  # calendar days, however many stores
    notes: tuple[str, ...]  # the reading's own, then what it does to the shop


def preview_imports(shop: Shop, readings: Sequence[Reading]) -> list[ImportPreview]:
    """Refuses, or asks, just as `add_imports` would."""
    with shop.reading() as db:
        records = load_records(db, shop.merged_imports(db)).as_entered
        refuse_if_simulated(records.settings.simulated, readings)
        fitted = fit_readings(readings, load_known(db))
    stores = fitted.stores
    sales, held = stores.name(records.sales), stores.name(records.covered)
    previews = []
    for reading in fitted.readings:
        covered = stores.name(reading.covered)
        replaced = shared_spans(covered, held)
        days = int(count_days(join_spans(replaced.assign(store=""))).sum())
        said = list(reading.notes)
        if days:
            said.append(
                tr("Replaces the sales of {days}, so they count once.", days=notes.describe_spans(replaced))
            )
            said += _vanishing(records, sales, replaced, reading)
        if held["store"].isin(covered["store"]).any() and len(reading.unmatched) > len(reading.products) / 2:
            said.append(tr("Most of its items are new to this shop. Check that it is the right file."))
        previews.append(ImportPreview(reading, replaced, days, tuple(said)))
        held = join_spans(pd.concat([held, covered]))
    dated = [table[["date", "days", "units"]] for table in (sales, *(each.sales for each in fitted.readings))]
    gaps = find_gaps(held, pd.concat(dated))
    return [_with_gaps_before(preview, stores, gaps) for preview in previews]


def _with_gaps_before(preview: ImportPreview, stores: Stores, gaps: pd.DataFrame) -> ImportPreview:
    """`gaps` are those that remain once all the files are in."""
    own = gaps.assign(resumes=gaps["last"] + DAY).merge(
        stores.name(preview.reading.covered)[["store", "first"]].rename(columns={"first": "resumes"})
    )
    if own.empty:
        return preview
    said = tr(
        "No file has the sales of {days}. Those days count as unknown, not as zero.",
        days=notes.describe_spans(own),
    )
    return replace(preview, notes=(*preview.notes, said))


def _vanishing(records: Records, sales: pd.DataFrame, replaced: pd.DataFrame, reading: Reading) -> list[str]:
    """An export of one department would wipe the other departments' sales on its days."""
    absent = records.products[~records.products["sku"].isin(reading.products["sku"])]
    sales = sales[
        sales["date"].between(replaced["first"].min(), replaced["last"].max()) & (sales["units"] > 0)
    ]
    rows = sales[sales["sku"].isin(absent["sku"])].merge(replaced, on="store")
    rows = rows[(rows["date"] >= rows["first"]) & (rows["date"] + (rows["days"] - 1) * DAY <= rows["last"])]
    if rows.empty:
        return []
    names = notes.some_of(notes.labels_of(absent[absent["sku"].isin(rows["sku"])]))
    return [
        tr(
            "Items that sold on those days are not in this file, and will count as not sold: {names}.",
            names=names,
        )
    ]
