"""Gather the records that a command works on: from till files, a shop file or the demo."""

import sys
from argparse import Namespace
from collections.abc import Iterable, Sequence
from dataclasses import fields, replace
from datetime import datetime, time

from forecasting.demand.calendar import check_country
from forecasting.errors import InputError
from forecasting.i18n import tr
from forecasting.shop import Records, Shop, combine, load_with
from forecasting.tills import KINDS, Reading, ReadOptions, read_file
from forecasting.workflow import SavedForecast, files_in, remarks_on
from forecasting.workflow.steps import day_after_sales


def say(messages: Iterable[str]) -> None:
    for message in dict.fromkeys(messages):
        print(message, file=sys.stderr)


def read_options(options: Namespace) -> ReadOptions:
    given = {
        field.name: getattr(options, field.name) for field in fields(ReadOptions) if field.name in options
    }
    return ReadOptions(**given, columns=dict(options.column))


def report(reading: Reading) -> Reading:
    say(remarks_on(reading))
    return reading


def saved_forecast(options: Namespace) -> SavedForecast | None:
    """Files given for one run may change the forecast, so then it is neither reused nor saved."""
    if not options.shop or any(getattr(options, kind, None) for kind in KINDS):
        return None
    shop = open_shop(options)
    return SavedForecast(shop, shop.forecast_revision())


def gather_records(options: Namespace) -> Records:
    answers = read_options(options)
    tills = [report(read_file(path, answers)) for path in files_in(options.files)]
    spelling = ReadOptions(
        date_order=answers.date_order, decimal=answers.decimal, encoding=answers.encoding, store=answers.store
    )
    named = {kind: getattr(options, kind, None) for kind in KINDS}
    lists = [report(read_file(path, replace(spelling, kind=kind))) for kind, path in named.items() if path]
    if tills:
        _require_sales(tills)
        records = combine([*tills, *lists])
    else:
        records = _with_lists(open_shop(options), lists, options)
    say(records.notes)
    settings = records.settings
    country = check_country(getattr(options, "country", None) or settings.country)
    model = getattr(options, "model", None) or settings.model
    # The shop's region is of the shop's country.
    region = getattr(options, "region", None) or (settings.region if country == settings.country else "")
    settings = replace(settings, country=country, region=region.strip().upper(), model=model)
    return replace(records, settings=settings)


def _require_sales(readings: Sequence[Reading]) -> None:
    if not any((reading.sales["units"] > 0).any() for reading in readings):
        cause = tr("It holds no sales.")
        if readings[0].kind != "sales":
            cause = tr("It holds no sales. It was read as: {kind}.", kind=tr(KINDS[readings[0].kind]))
        raise InputError(readings[0].file_name, cause, tr("Give the till's sales export too."))


def open_shop(options: Namespace) -> Shop:
    if getattr(options, "demo", False):
        from forecasting.demo import open_demo_shop

        say([tr("The demo shop is simulated.")])
        return open_demo_shop()
    shop = Shop(options.shop)
    if not shop.exists():
        raise InputError(
            str(options.shop), tr("There is no such shop file."), tr("Make it with `shelfcast import`.")
        )
    return shop


def _with_lists(shop: Shop, lists: Sequence[Reading], options: Namespace) -> Records:
    """Lists given for this run alone count as they would if imported on the day of the order."""
    records = shop.load()
    if not lists or records.covered.empty:
        return records
    day = getattr(options, "date", None) or day_after_sales(records)
    return load_with(shop, lists, datetime.combine(day, time()))
