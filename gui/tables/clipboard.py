"""Rows for pasting into Excel, where text stays text."""

import html
from collections.abc import Sequence

import pandas as pd
from PySide6.QtCore import QMimeData

from gui.tables.columns import Column

_AS_TEXT = r""" style='mso-number-format:"\@"'"""  # keeps a code's leading zeros


def for_excel(rows: pd.DataFrame, columns: Sequence[Column]) -> QMimeData:
    cells = [[_guarded(column.heading), *_spelled(rows[column.key], column)] for column in columns]
    styles = [_AS_TEXT if column.kind == "text" else "" for column in columns]
    tagged = [
        [f"<td{style}>{html.escape(text)}</td>" for text in texts]
        for style, texts in zip(styles, cells, strict=True)
    ]
    copied = QMimeData()
    copied.setText("".join("\t".join(line) + "\n" for line in zip(*cells, strict=True)))
    lines = "".join(f"<tr>{''.join(line)}</tr>" for line in zip(*tagged, strict=True))
    copied.setHtml(f'<meta charset="utf-8"><table>{lines}</table>')
    return copied


def _spelled(values: pd.Series, column: Column) -> list[str]:
    codes, distinct = pd.factorize(values)
    texts = [column.spell(value) for value in distinct.tolist()]
    texts = [*(texts if column.is_number else map(_guarded, texts)), ""]
    return [texts[code] for code in codes.tolist()]


def _guarded(text: str) -> str:
    """Excel takes these first characters for a formula, and drops a leading quote to look behind it."""
    text = " ".join(text.split())
    return f"'{text}" if text.startswith(("=", "+", "-", "@", '"')) else text
