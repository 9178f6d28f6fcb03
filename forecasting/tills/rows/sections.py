"""A header that comes again starts a new page, or another table that must not be added to the first."""

import numpy as np

from forecasting.i18n import tr
from forecasting.tills.formats.cells import unusable
from forecasting.tills.roles import DATES
from forecasting.tills.rows.body import Body
from forecasting.tills.values.dates import ORDERS, TIME, find_spans
from forecasting.tills.vocabulary import is_word, mentions

_MOST_CHECKED = 500  # repeated headers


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
    """Looks at the filled row before each repeated header."""
    for row in rows[:-1][headers[rows[1:]]][:_MOST_CHECKED]:
        cells = [column[row] for column in body.columns.values() if column[row]]
        if len(cells) == 1 and _starts_another_table(body, cells[0]):
            cause = tr(
                "Row {row} starts a second table, '{text}'.", row=body.row_number(row), text=cells[0][:60]
            )
            raise unusable(cause, tr("Save each table as a file of its own."))


def _starts_another_table(body: Body, title: str) -> bool:
    titles = body.layout.header.titles
    if title in titles:
        return False
    if any(is_word(kind, title.rstrip(":")) for kind in ("refund", "voided", "not_a_sale", "about_buying")):
        return True
    if body.kind != "sales" or body.layout.has(*DATES) or body.layout.dates_across:
        return False
    if mentions("printed", title) or TIME.search(title):  # a page's footer
        return False
    ours = {span for text in titles for order in ORDERS for span in find_spans(text, order).spans}
    return any(span not in ours for order in ORDERS for span in find_spans(title, order).spans)
