"""Group rows of printed reports, which stand above their items in the same column and carry subtotals.

A row's depth comes from the sheet's outline, from indents, from the cells that group rows leave
empty, or from arithmetic alone. Whichever it is, the subtotals must add up before a row is left out.
"""

from collections.abc import Iterator

import numpy as np

from forecasting.tills.formats.cells import Cells
from forecasting.tills.roles import DATES, ITEM
from forecasting.tills.rows.body import Body
from forecasting.tills.rows.omissions import Omission
from forecasting.tills.rows.totals import close, item_labels
from forecasting.tills.values.dates import is_date
from forecasting.tills.vocabulary import role_name

LONGEST_REPORT = 300_000  # rows
_DEEPEST = 8
_FEWEST_ENTRIES = 5
_INHERITED = ("store", "category", "supplier", "brand", "variant", *DATES)


def remove_groups(body: Body, grand_total: float | None) -> None:
    """Leaves the group rows out, and hands their names down as the store, date or category."""
    if not 1 < len(body) <= LONGEST_REPORT:
        return
    labels = item_labels(body)
    outer, inner = _levels_in_header(body)
    fields = body.quantity_fields or body.layout.of("price", "cost")[:1]
    if not fields:
        return
    amounts = body.amounts(fields) if inner else np.where(labels.filled, body.amounts(fields), np.nan)
    for depths in _possible_depths(body, labels, amounts, grand_total):
        is_group = np.append(depths[1:] > depths[:-1], False)
        ancestors = _ancestors(depths) if is_group.any() else None
        if ancestors is not None and _adds_up(ancestors, is_group, amounts):
            _hand_down(body, labels, ancestors, is_group, outer, inner)
            body.leave_out(is_group, Omission.TOTALS)
            return


def _levels_in_header(body: Body) -> tuple[list[str], list[str]]:
    """The roles named above and below the item in its column's header."""
    stack = min(body.layout.of(*ITEM), key=lambda field: field.position).stack
    roles = [role_name(part) or "" for part in stack]
    item = max((n for n, role in enumerate(roles) if role in ITEM), default=len(roles) - 1)
    return roles[: max(item, 0)], [role for role in roles[item + 1 :] if role in (*_INHERITED, "other")]


def _possible_depths(
    body: Body, labels: Cells, amounts: np.ndarray, grand: float | None
) -> Iterator[np.ndarray]:
    if body.layout.sheet.levels is not None:
        yield body.layout.sheet.levels[body.rows]
    first = body.column(min(body.layout.of(*ITEM), key=lambda field: field.position))
    indents = np.array([len(c) - len(c.lstrip()) if isinstance(c, str) else 0 for c in first.raw])[
        first.codes
    ]
    if (indents > 0).mean() > 0.4:
        yield indents
    for field in body.layout.of("unit", *DATES, *ITEM, "store"):
        bare = labels.filled & ~body.column(field).filled
        if bare[labels.filled.argmax()] and (labels.filled & ~bare).sum() >= 0.4 * len(body):
            depths = _depths_under(bare, amounts)
            if depths is not None and (bare.sum() > 1 or grand or any(_levels_in_header(body))):
                yield depths
    for field in body.layout.of(*DATES)[:1]:  # an account book: a dated line for the customer, then the goods
        heads = body.column(field).filled
        is_proven = heads.sum() >= _FEWEST_ENTRIES or (grand and close(np.nansum(amounts[heads]), grand))
        if is_proven and heads[0] and not (heads & np.append(heads[1:], True)).any():
            yield (~heads).astype(int)
    if not body.layout.has(*DATES):
        yield from _depths_by_arithmetic(body, amounts, grand)


def _depths_under(bare: np.ndarray, amounts: np.ndarray) -> np.ndarray | None:
    """Depths if every bare row is a heading with no amount, or else the sum of the rows up to a later one."""
    rows = np.flatnonzero(bare)
    if np.isnan(amounts[rows]).all():
        # Two headings in a row start two levels anew.
        others = np.append(np.flatnonzero(~bare), len(bare))
        to_items = others[np.searchsorted(others, rows)] - rows
        depths = np.full(len(bare), to_items[0])
        depths[rows] = np.maximum(to_items[0] - to_items, 0)
        return depths
    sums = np.append(0, np.cumsum(np.where(bare, 0, np.nan_to_num(amounts))))
    ends = np.append(rows[~bare[rows - 1] & (rows > 0)], len(bare))
    steps = np.zeros(len(bare) + 1, int)
    for row in rows:
        later = ends[np.searchsorted(ends, row, "right") :]
        fits = close(sums[later] - sums[row], np.nan_to_num(amounts[row]))
        if not fits.any():
            return None
        steps[row + 1] += 1
        steps[later[fits.argmax()]] -= 1
    return np.cumsum(steps)[:-1]


def _depths_by_arithmetic(body: Body, amounts: np.ndarray, grand: float | None) -> Iterator[np.ndarray]:
    """Even levels of groups, if the grand total or the money confirms what the quantities suggest."""
    values = np.nan_to_num(amounts)
    if grand:
        times = round(values.sum() / grand)
        levels = [times - 1] if 2 <= times <= _DEEPEST and close(values.sum() / times, grand) else []
    else:
        levels = [1, 2] if body.layout.has("revenue") else []
    for count in levels:
        depths = np.zeros(len(values), int)
        if not _split(values, depths, 0, len(values), count):
            continue
        is_group = np.append(depths[1:] > depths[:-1], False)
        if grand or (
            1 < is_group.sum() < len(values) / 2
            and _adds_up(_ancestors(depths), is_group, body.amounts(body.layout.of("revenue")))
        ):
            yield depths


def _split(values: np.ndarray, depths: np.ndarray, start: int, end: int, levels: int) -> bool:
    """Cuts the rows into groups, each followed by rows that add up to `levels` times its own value."""
    while levels and start < end:
        total, last = 0.0, start
        while last + 1 < end and (
            last == start or abs(total - levels * values[start]) > 0.02 or not values[last + 1]
        ):
            last += 1
            total += values[last]
        if last == start or abs(total - levels * values[start]) > 0.02:
            return False
        depths[start + 1 : last + 1] += 1
        if not _split(values, depths, start + 1, last + 1, levels - 1):
            return False
        start = last + 1
    return True


def _ancestors(depths: np.ndarray) -> np.ndarray:
    """For each row, the rows above it in the outline, outermost first, then itself, then -1."""
    chains = np.full((len(depths), _DEEPEST + 1), -1)
    chain: list[int] = []
    for row, depth in enumerate(depths):
        while chain and (depths[chain[-1]] >= depth or len(chain) > _DEEPEST):
            chain.pop()
        chain.append(row)
        chains[row, : len(chain)] = chain
    return chains


def _adds_up(ancestors: np.ndarray, is_group: np.ndarray, amounts: np.ndarray) -> bool:
    leaves = ancestors[~is_group]
    weights = np.repeat(np.nan_to_num(amounts[~is_group]), leaves.shape[1]).reshape(leaves.shape)
    sums = np.bincount(leaves[leaves >= 0], weights[leaves >= 0], len(amounts))
    fits = np.isnan(amounts) | np.isclose(sums, amounts, rtol=1e-3, atol=0.011)
    return bool(fits[is_group].mean() >= 0.9)


def _hand_down(
    body: Body, labels: Cells, ancestors: np.ndarray, is_group: np.ndarray, outer: list[str], inner: list[str]
) -> None:
    rows = np.arange(len(body))
    own = (ancestors >= 0).sum(axis=1) - 1
    item = np.where(own >= len(inner), own - len(inner), own)

    def give(role: str, level: np.ndarray, valid: np.ndarray) -> None:
        if role in _INHERITED and not body.has(role) and not (role in DATES and body.layout.dates_across):
            body.set_text(role, labels.take(ancestors[rows, np.clip(level, 0, own)]).only(valid))

    dates = body.layout.of(*DATES)
    for field in dates + body.layout.of("receipt"):
        column = body.column(field)
        body.set_column(field, column.where(column.filled, column.take(ancestors[:, 0])))
    if not inner and all(is_date(labels[row]) for row in np.flatnonzero(~is_group)[:20]):
        inner = ["date"]
        item = np.maximum(own - 1, 0)
    if not outer and all(is_date(labels[row]) for row in np.flatnonzero(is_group & (own == 0))[:20]):
        outer = ["date"]
    for level, role in enumerate(outer):
        give(role, np.full(len(body), level), level < item)
    for level, role in enumerate(inner, 1):
        give(role, item + level, item < own)
    is_entry = any(body.column(field).filled[is_group].all() for field in dates)
    if set(outer) <= set(_INHERITED) and not is_entry:  # otherwise the groups may be customers or staff
        give("category", item - 1, item > len(outer))
    if inner:
        for field in body.layout.of(*ITEM, "unit"):
            body.set_column(field, body.column(field).take(ancestors[rows, item]))
