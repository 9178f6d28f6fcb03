"""The commands and their options."""

import argparse
from collections.abc import Sequence
from pathlib import Path

import forecasting
from forecasting.cli.reading_options import add_reading_options, parse_day
from forecasting.i18n import ENGLISH, catalogues

_LONGEST_HORIZON = 366


def parse_arguments(arguments: Sequence[str]) -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        prog="shelfcast",
        description="Turns a till export into an order sheet for each supplier.",
        epilog="With no command the window opens: on your shop, on --shop SHOP, or on the simulated --demo.",
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="version", version=f"Shelfcast {forecasting.__version__}")
    add_language_option(parser, ENGLISH)
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")

    def add(name: str, summary: str) -> argparse.ArgumentParser:
        command = commands.add_parser(name, help=summary, description=summary, allow_abbrev=False)
        add_language_option(command, argparse.SUPPRESS)
        if name != "import":
            command.add_argument("--out", type=Path, help="a .csv or .xlsx file (default: standard output)")
        return command

    read = add("read", "Show what the importer understands of a file.")
    read.add_argument("file", type=Path, metavar="FILE")
    add_reading_options(read)

    store = add("import", "Add files to a shop file, creating it if need be.")
    store.add_argument("files", type=Path, nargs="+", metavar="FILE", help="files, or folders of them")
    store.add_argument("--shop", type=Path, required=True, help="the shop file")
    add_reading_options(store)

    export = add("export", "Write out all of a shop's sales.")
    _add_source(export)

    forecast = add("forecast", "Forecast every active item.")
    _add_source(forecast)
    _add_forecast_options(forecast)
    forecast.add_argument(
        "--horizon", type=_horizon, metavar="N", help="days or weeks ahead (default: a week)"
    )
    forecast.add_argument("--start", type=parse_day, metavar="DAY", help="the first day to forecast")
    forecast.add_argument("--quantiles", type=_levels, default=(), metavar="LEVELS", help="such as 0.67,0.9")

    promos = add("promos", "Flag promotions, and give each item's regular price.")
    _add_source(promos)
    promos.add_argument("--method", choices=("auto", "spotter"), default="auto")

    order = add("order", "Work out what to order.")
    _add_source(order)
    _add_forecast_options(order)
    _add_order_options(order)
    order.add_argument(
        "--place", action="store_true", help="with --shop: mark every order as placed on --date"
    )

    counts = add("counts", "List the items best worth counting before the order.")
    _add_source(counts)
    _add_forecast_options(counts)
    _add_order_options(counts)
    counts.add_argument("--most", type=_most, default=12, metavar="N", help="items to list (default: 12)")

    deliveries = add("deliveries", "List what was ordered, by line and delivery day.")
    deliveries.add_argument("--shop", type=Path, required=True, help="the shop file")

    compare = add("compare", "Back-test the models on the shop's own sales.")
    _add_source(compare)
    _add_context(compare)
    compare.add_argument(
        "--study", choices=("models", "pivkin", "censoring", "loss", "spotter"), default="models"
    )

    options = parser.parse_args(arguments)
    if "demo" in options and [bool(options.files), bool(options.shop), options.demo].count(True) != 1:
        commands.choices[options.command].error("give till files, or --shop SHOP, or --demo")
    if getattr(options, "place", False) and not options.shop:
        order.error("--place needs --shop SHOP, in which to remember the orders")
    return options


def add_language_option(parser: argparse.ArgumentParser, default: str) -> None:
    parser.add_argument(
        "--language",
        choices=[ENGLISH, *catalogues.codes()],
        default=default,
        help="of messages, reasons and sheets; columns and codes stay as they are",
    )


def _add_source(command: argparse.ArgumentParser) -> None:
    command.add_argument(
        "files", type=Path, nargs="*", metavar="FILE", help="till files, or folders; nothing is stored"
    )
    command.add_argument("--shop", type=Path, help="a shop file, instead of FILE")
    command.add_argument("--demo", action="store_true", help="the simulated shop, instead of FILE")
    add_reading_options(command)


def _add_context(command: argparse.ArgumentParser) -> None:
    command.add_argument("--country", metavar="CC", help="two letters, for public holidays")
    command.add_argument("--region", metavar="CODE", help="of the country, such as SCT or BY")
    command.add_argument("--products", type=Path, metavar="FILE", help="suppliers, costs, packs and terms")
    command.add_argument("--recipes", type=Path, metavar="FILE", help="what each item sold is made of")
    command.add_argument(
        "--weather", type=Path, metavar="FILE", help="dates, and temperature or other weather"
    )


def _add_forecast_options(command: argparse.ArgumentParser) -> None:
    _add_context(command)
    command.add_argument("--plan", type=Path, metavar="FILE", help="planned prices and promotions")
    command.add_argument(
        "--model", help="auto (default), wma, pivkin, ensemble, linear, svr, forest or boosting"
    )


def _add_order_options(command: argparse.ArgumentParser) -> None:
    command.add_argument("--stock", type=Path, metavar="FILE", help="stock counts")
    command.add_argument("--on-order", type=Path, metavar="FILE", help="goods on their way")
    command.add_argument(
        "--date", type=parse_day, help="when the order is placed (default: the day after the sales end)"
    )


def _most(text: str) -> int:
    if not text.isdecimal():
        raise argparse.ArgumentTypeError("give a whole number, such as 12")
    return int(text)


def _horizon(text: str) -> int:
    if not text.isdecimal() or not 1 <= int(text) <= _LONGEST_HORIZON:
        raise argparse.ArgumentTypeError(f"give a whole number from 1 to {_LONGEST_HORIZON}")
    return int(text)


def _levels(text: str) -> tuple[float, ...]:
    try:
        levels = tuple(float(level) for level in text.split(","))
    except ValueError:
        levels = ()
    if not levels or not all(0 < level < 1 for level in levels):
        raise argparse.ArgumentTypeError("give levels between 0 and 1, as in 0.67,0.9")
    return levels
