"""Cross-tabs of money, which tills often lay out exactly like those of units."""

import re
from collections.abc import Sequence

import numpy as np

from forecasting.tills.layout.fields import CHOSEN, Field
from forecasting.tills.layout.sheet_layout import SheetLayout
from forecasting.tills.roles import COUNTS
from forecasting.tills.values.numbers import parse_number
from forecasting.tills.vocabulary import is_word, key, mentions


def is_money_only(layout: SheetLayout, captions: Sequence[str]) -> bool:
    if not layout.dates_across:
        is_items_across = layout.blocks and layout.fields[-1].role == "name"
        return bool(is_items_across) and any(mentions("about_money", caption) for caption in captions)
    across = [field for field in layout.fields if field.when and field.role in (*COUNTS, "stock")]
    if not across or any(field.has_currency for field in across) or _adds_up_to_revenue(layout, across):
        return True
    if expected := layout.header.till.after_dates:
        following = layout.fields[across[-1].position + 1 :]
        return not following or key(following[0].header) not in map(key, expected.split("|"))
    unnamed = [field for field in across if len(field.stack) == 1 and field.rank != CHOSEN]
    has_cents = any(re.search(r"[.,]\d?[1-9]0*$", cell) for field in unnamed for cell in field.sample[:40])
    return has_cents and any(mentions("about_money", caption) for caption in captions)


def _adds_up_to_revenue(layout: SheetLayout, across: list[Field]) -> bool:
    revenue = [f for f in layout.of("revenue") if not f.when and not is_word("total", f.header)]
    if not revenue or layout.has("measure"):
        return False
    rows = layout.sample_rows([revenue[0], *across])[:10]
    figures = np.nan_to_num([[parse_number(cell).point for cell in row] for row in rows])
    return bool(figures.any() and np.allclose(figures[:, 0], figures[:, 1:].sum(axis=1), rtol=1e-3))
