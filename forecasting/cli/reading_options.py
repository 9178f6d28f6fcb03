"""The options that settle what a file leaves open. Each is a field of `tills.ReadOptions`."""

import argparse
from datetime import date

# Those of `tills.KINDS`, which would load pandas just to print the help.
_KINDS = ("sales", "stock", "products", "price_list", "delivery", "plan", "on_order", "weather", "recipes")


def add_reading_options(command: argparse.ArgumentParser) -> None:
    group = command.add_argument_group("when a file leaves something open")
    group.add_argument("--period", type=_period, metavar="FROM..TO", help="the days that its totals cover")
    group.add_argument("--date-order", choices=("dmy", "mdy"))
    group.add_argument("--decimal", choices=("point", "comma"))
    group.add_argument("--encoding", metavar="NAME", help="such as cp1250")
    group.add_argument("--kind", choices=_KINDS, help="what it holds")
    group.add_argument("--supplier", metavar="NAME", help="whose price list or delivery it is")
    group.add_argument("--store", metavar="NAME", help="the store that it is about")
    group.add_argument("--sheet", metavar="NAME", help="the sheet to read, or * if each is a store")
    group.add_argument("--span", choices=("day", "week", "week-ending"), help="what its one date stands for")
    group.add_argument("--stray-dates", choices=("drop", "keep"))
    group.add_argument("--column", type=_column, action="append", default=[], metavar="HEADER=ROLE")


def parse_day(text: str) -> date:
    try:
        day = date.fromisoformat(text.strip())
    except ValueError:
        day = date.min
    if not 1900 < day.year < 2200:
        raise argparse.ArgumentTypeError(f'"{text}" is not a date; write it as 2025-03-31')
    return day


def _period(text: str) -> tuple[date, date]:
    first, dots, last = text.partition("..")
    if not dots or parse_day(first) > parse_day(last):
        raise argparse.ArgumentTypeError("give the first day and the last, as in 2025-03-03..2025-03-09")
    return parse_day(first), parse_day(last)


def _column(text: str) -> tuple[str, str]:
    header, equals, role = text.rpartition("=")
    if not equals:
        raise argparse.ArgumentTypeError('give a header and its role, as in "Pieces=units"')
    return header, role
