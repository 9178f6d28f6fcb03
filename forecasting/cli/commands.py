"""What each command does."""

import sys
from argparse import Namespace
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import TextIO

from forecasting import workflow
from forecasting.cli.sources import gather_records, open_shop, read_options, report, saved_forecast, say
from forecasting.errors import InputError
from forecasting.files import atomic_write
from forecasting.i18n import ENGLISH, in_language, tr, tr_count
from forecasting.ordering import COUNT_COLUMNS, OrderPlan, items_to_count
from forecasting.sheets import write_orders, write_table
from forecasting.shop import Shop, add_imports, preview_imports, recall_options
from forecasting.tills import KINDS, Reading, ReadOptions, TillFile, read_file, read_table


def read(options: Namespace) -> None:
    write_table(read_table(report(read_file(options.file, read_options(options)))), _target(options))


def import_files(options: Namespace) -> None:
    shop, given = Shop(options.shop), read_options(options)
    readings, answers = [], []
    for path in workflow.files_in(options.files):
        file = TillFile(path)
        answers.append(_over(recall_options(shop, file.preview(given).fingerprint), given))
        readings.append(file.read(answers[-1]))
    previews = preview_imports(shop, readings)
    add_imports(shop, readings, answers)
    for preview in previews:
        say([_added(report(replace(preview.reading, notes=preview.notes)))])
    say(shop.load().notes)


def _added(reading: Reading) -> str:
    summary = reading.summary
    facts = [tr_count("{count} item", "{count} items", summary.items)]
    if summary.units:
        facts.append(tr_count("{count} unit", "{count} units", summary.units))
    named = {"file": reading.file_name, "kind": tr(KINDS[reading.kind]), "totals": ", ".join(facts)}
    if not summary.first:
        return tr("{file}: Added. {kind}: {totals}.", **named)
    return tr(
        "{file}: Added. {kind}, {first} to {last}: {totals}.", **named, first=summary.first, last=summary.last
    )


def export(options: Namespace) -> None:
    write_table(workflow.sales_table(gather_records(options)), _target(options))


def forecast_items(options: Namespace) -> None:
    target, saved, records = _target(options), saved_forecast(options), gather_records(options)
    forecast = workflow.forecast_periods(records, options.horizon, start=options.start, saved=saved)
    say(forecast.notes)
    write_table(workflow.forecast_table(records, forecast, options.quantiles), target)


def promos(options: Namespace) -> None:
    write_table(workflow.promotion_table(gather_records(options), options.method), _target(options))


def order(options: Namespace) -> None:
    target, (forecast, plan) = _target(options), _plan(options)
    say((*forecast.notes, *plan.notes))
    write_orders(plan, target)
    if options.place:
        placed = workflow.place_all(open_shop(options), plan)
        say(
            [tr_count("{count} order was marked as placed.", "{count} orders were marked as placed.", placed)]
        )


def counts(options: Namespace) -> None:
    target, (_, plan) = _target(options), _plan(options)
    write_table(items_to_count(plan, options.most)[COUNT_COLUMNS], target)


def deliveries(options: Namespace) -> None:
    write_table(workflow.delivery_table(open_shop(options).load()), _target(options))


def _plan(options: Namespace) -> tuple[workflow.ShopForecast, OrderPlan]:
    saved, records = saved_forecast(options), gather_records(options)
    forecast = workflow.forecast_for_order(records, options.date, least_days=0, saved=saved)
    return forecast, workflow.order_from(records, forecast, options.date)


def compare(options: Namespace) -> None:
    from forecasting import evaluation

    target, records = _target(options), gather_records(options)
    if isinstance(target, Path) and target.suffix.lower() in (".csv", ".xlsx"):
        with in_language(ENGLISH):  # programs read its headings
            comparison = evaluation.compare(records, options.study)
            table = workflow.comparison_table(comparison)
        say(comparison.notes)
        write_table(table, target)
        return
    text = evaluation.compare(records, options.study).as_text()
    if isinstance(target, Path):
        with atomic_write(target) as temporary:
            temporary.write_text(text, encoding="utf-8")
    else:
        target.write(text)


def _over(remembered: ReadOptions | None, given: ReadOptions) -> ReadOptions:
    answers = remembered or ReadOptions()
    for setting, value in vars(given).items():
        answers = answers.answer(setting, value) if value else answers
    return answers


def _target(options: Namespace) -> Path | TextIO:
    if options.out is None:
        return sys.stdout
    inputs = [value for name, value in vars(options).items() if isinstance(value, Path) and name != "out"]
    if options.out.resolve() in [path.resolve() for path in (*inputs, *getattr(options, "files", ()))]:
        raise InputError(
            options.out.name, tr("The result would overwrite this input."), tr("Give --out another name.")
        )
    return options.out


COMMANDS: dict[str, Callable[[Namespace], None]] = {
    "read": read,
    "import": import_files,
    "export": export,
    "forecast": forecast_items,
    "promos": promos,
    "order": order,
    "counts": counts,
    "deliveries": deliveries,
    "compare": compare,
}
