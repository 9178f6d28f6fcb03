"""What a column's values look like, whatever its header says and in whatever language."""

import re
from collections.abc import Callable, Sequence
from itertools import product
from statistics import median

import numpy as np

from forecasting.tills.values.numbers import is_number, parse_number
from forecasting.tills.vocabulary import is_unit, is_word

_LONGEST_COUNT = 4  # digits; longer numbers are codes or money
_MOST_FLOWS = 5  # columns, such as opening stock, deliveries, sales and waste
_TAX_RATES = {0, 4, 5, 5.5, 6, 7, 8, 9, 10, 12, 13, 15, 18, 19, 20, 21, 22, 23, 24, 25, 28}
_CODE = re.compile(r"[^\W\d]{0,4}[-_./]?\d[\w./-]*")

Sample = Sequence[str]  # filled cells


def number_of(cell: str) -> float:
    """With whichever decimal mark works."""
    point, comma, _ = parse_number(cell)
    return comma if np.isnan(point) else point


def share(test: Callable[[str], object], sample: Sample) -> float:
    return sum(bool(test(cell)) for cell in sample) / len(sample) if sample else 0


def is_code(cell: str) -> bool:
    return bool(_CODE.fullmatch(cell))


def are_barcodes(sample: Sample) -> bool:
    """
    >>> are_barcodes(["2000000000015", "96385074"]), are_barcodes(["20250301", "20250302"])
    (True, False)
    """

    def checks(cell: str) -> bool:
        if not re.fullmatch(r"[0-9]{8}|[0-9]{11,14}", cell):
            return False
        return sum(int(digit) * (3 if place % 2 else 1) for place, digit in enumerate(cell[::-1])) % 10 == 0

    return share(checks, sample) > 0.6 or share(re.compile(r"[0-9]{13}").fullmatch, sample) > 0.8


def are_names(sample: Sample) -> bool:
    def is_name(cell: str) -> bool:
        is_value = (
            is_code(cell) or is_number(cell) or is_unit(cell) or is_word("yes", cell) or is_word("no", cell)
        )
        return bool(re.search(r"[^\W\d_]{2}", cell)) and not is_value and not cell.startswith("http")

    return share(is_name, sample) > 0.6


def are_money(sample: Sample, items: Sample = ()) -> bool:
    """With a currency, mostly with cents, or the same whenever one of `items` (row by row) recurs."""
    if any(is_word("currency", parse_number(cell).unit) for cell in sample):
        return True
    if share(re.compile(r"[.,](?:[1-9]0?|\d[1-9])$").search, sample) > 0.5:
        return True
    if are_round_thousands(sample):
        return True
    repeats = len(items) - len(set(items))
    values = set(map(number_of, sample))
    return repeats >= 4 and len(values) > 1 and min(values) > 1 and goes_with(sample, items)


def are_round_thousands(sample: Sample) -> bool:
    """As sums are in a currency with no cents."""
    values = [value for value in map(number_of, sample) if abs(value) > 0]
    return len(set(values)) > 2 and median(values) >= 5000 and not any(value % 100 for value in values)


def are_flags(sample: Sample) -> bool:
    """A column of nothing but ones is more likely to be quantities."""
    is_flag = share(lambda cell: is_word("yes", cell) or is_word("no", cell), sample) == 1
    return is_flag and not all(number_of(cell) == 1 for cell in sample)


def are_rates(sample: Sample) -> bool:
    values = set(map(number_of, sample))
    is_tax = (
        len(sample) > 1.5 * len(values) and len(values) <= 3 and values <= _TAX_RATES and max(values) > 12
    )
    return is_tax or any(cell.endswith("%") for cell in sample)


def are_serial_numbers(sample: Sample) -> bool:
    """Row or receipt numbers, which only go up."""
    steps = np.diff([number_of(cell) for cell in sample])
    return len(steps) >= 4 and set(steps) <= {0, 1} and steps.sum() >= 4


def are_numeric_codes(sample: Sample) -> bool:
    """Such as 1001, 1002, 1007: in order, and close together."""
    values = np.array([number_of(cell) for cell in sample])
    is_sorted = len(set(values)) > 2 and (np.diff(values) >= 0).all()
    return bool(is_sorted and all(map(str.isdigit, sample)) and 100 <= values[0] > values[-1] / 1.5)


def are_statuses(sample: Sample) -> bool:
    """Words such as Sale, Paid and Voided. In and Out alone may as well say where a meal was eaten."""
    kinds = ("sale", "purchase", "completed", "voided", "refund", "refunded", "not_a_sale")
    known = {cell for cell in set(sample) if len(cell) > 3 and any(is_word(kind, cell) for kind in kinds)}
    return share(known.__contains__, sample) > 0.5


def are_counts(sample: Sample, items: Sample = ()) -> bool:
    """Numbers that are not money, rates, flags or identifiers."""
    if (
        share(is_number, sample) < 0.5
        or median(len(f"{abs(number_of(c)):.0f}") for c in sample) > _LONGEST_COUNT
    ):
        return False
    others = (are_flags, are_rates, are_serial_numbers, are_numeric_codes)
    return not (are_money(sample, items) or any(test(sample) for test in others))


def goes_with(values: Sample, keys: Sample) -> bool:
    """Whether, row by row, a key nearly always has the same value."""
    return len(values) == len(keys) and len(set(zip(keys, values, strict=True))) <= 1.1 * len(set(keys))


def multiply_to(quantity: np.ndarray, price: np.ndarray, amount: np.ndarray) -> bool:
    """Whether quantity x price = amount, row by row, on enough rows to rule out chance.

    >>> multiply_to(np.array([2, 1, 3]), np.array([1.5, 4, 2]), np.array([3, 4, 6]))
    True
    """
    known = (np.abs(quantity * price) > 0) & (np.abs(amount) > 0)
    fits = known & (np.abs(quantity * price - amount) <= 0.011 + 0.005 * np.abs(amount))
    return bool(
        fits.sum() >= max(2, 0.8 * known.sum()) and (quantity[fits] != 1).any() and (price[fits] != 1).any()
    )


def is_balance(last: np.ndarray, before: np.ndarray) -> bool:
    """Whether a column is the sum of those before it (a column of `before` each), or what their flows leave.

    >>> is_balance(np.array([12, 8]), np.array([[10, 20, 18], [5, 10, 7]]))  # opening, in and out
    True
    """
    width = before.shape[1]
    if width < 2 or np.count_nonzero(last) < 2 or np.count_nonzero(before.any(axis=0)) < 2:
        return False
    signs = product((1, -1), repeat=width - 1) if width <= _MOST_FLOWS else [(1,) * (width - 1)]
    return any(np.isclose(before @ (1, *rest), last, atol=0.011).mean() >= 0.9 for rest in signs)
