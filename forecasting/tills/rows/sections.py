"""A header that comes again starts a new page, another period, or a table that is not to be added."""

import numpy as np

from forecasting.i18n import tr
from forecasting.tills.formats.cells import Cells, unusable
from forecasting.tills.roles import DATES
from forecasting.tills.rows.body import Body
from forecasting.tills.values.dates import ORDERS, TIME, find_spans, is_date
from forecasting.tills.vocabulary import is_word, mentions


def drop_blank_rows_and_headers(body: Body) -> None:
    # A day's number may head a column, and is also a likely quantity.
    names = tuple("" if len(name) < 3 and name.isdigit() else name for name in body.layout.header.named_row)
    filled, same, moved = np.zeros((3, len(body)), np.int16)
    for position, column in body.columns.items():
        filled += column.filled
        if position < len(names) and names[position] and (known := _among(column.texts, names)).any():
            own = column.texts == names[position]
            same += own[column.codes]
            moved += (known & ~own)[column.codes]
    if (reordered := (moved > 1) & (same + moved == filled) & (filled == len(body.columns))).any():
        cause = tr(
            "Row {row} starts a second table, with its columns in another order.",
            row=body.row_number(reordered.argmax()),
        )
        raise unusable(cause, tr("Save each table as a file of its own."))
    if (headers := same > 1).any():
        _check_titles(body, np.flatnonzero(filled), headers)
    body.keep((filled > 0) & ~headers)


def _among(texts: np.ndarray, names: tuple[str, ...]) -> np.ndarray:
    wanted = set(names) - {""}
    return np.fromiter((text in wanted for text in texts), bool, len(texts))


def _check_titles(body: Body, rows: np.ndarray, headers: np.ndarray) -> None:
    """Looks at the filled row before each repeated header. Tables for other dates keep those dates."""
    dates = [title for title in body.layout.header.titles if _is_period(title)][-1:]
    starts = np.zeros(len(body), np.int32)
    for row in rows[:-1][headers[rows[1:]]]:
        cells = [column[row] for column in body.columns.values() if column[row]]
        if len(cells) != 1:
            continue
        is_dated = body.kind != "sales" or body.layout.has(*DATES) or body.layout.dates_across
        if dates and not is_dated and _is_period(cells[0]):
            dates.append(cells[0])
            starts[row], headers[row] = 1, True
        elif _starts_another_table(body, cells[0]):
            cause = tr(
                "Row {row} starts a second table, '{text}'.", row=body.row_number(row), text=cells[0][:60]
            )
            raise unusable(cause, tr("Save each table as a file of its own."))
    if len(set(dates)) > 1:
        body.set_text("date", Cells.coded(np.cumsum(starts), np.array(dates, dtype=object)).map())


def _is_period(title: str) -> bool:
    is_other = any(mentions(kind, title) for kind in ("printed", "refund", "voided", "about_buying"))
    return is_date(title) and not is_other and not TIME.search(title)


def _starts_another_table(body: Body, title: str) -> bool:
    titles = body.layout.header.titles
    if title in titles:
        return False
    if any(is_word(kind, title.rstrip(":")) for kind in ("refund", "voided", "not_a_sale", "about_buying")):
        return True
    if body.kind != "sales" or body.layout.has(*DATES) or any(is_date(f.when) for f in body.quantity_fields):
        return False
    if mentions("printed", title) or TIME.search(title):  # a page's footer
        return False
    ours = {span for text in titles for order in ORDERS for span in find_spans(text, order).spans}
    return any(span not in ours for order in ORDERS for span in find_spans(title, order).spans)
