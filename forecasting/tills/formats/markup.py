"""Tables in HTML or in Excel 2003 XML, which many systems save under the name .xls."""

import email
import re
from html.parser import HTMLParser
from typing import Any

from forecasting.i18n import tr
from forecasting.progress import Progress
from forecasting.tills.formats import encoding
from forecasting.tills.formats.cells import FileSheet, LoadedSheet, unusable
from forecasting.tills.limits import MOST_COLUMNS, check_bounds

_BLOCK = 1 << 19
_CELLS, _ROWS = ("td", "th", "cell"), ("tr", "row")


def is_markup(utf8: bytes) -> bool:
    return bool(re.match(rb"\s*<[!?a-zA-Z][^,;\t\n]*[\s>]", utf8[:2000]))


def out_of_web_archive(data: bytes) -> bytes:
    """The pages of a single-file web page (MHTML), in UTF-8; any other data as it is."""
    if not re.match(rb"(?:\xef\xbb\xbf)?\s*(?:[\w-]+:.*\r?\n){0,6}MIME-Version:", data[:2000], re.IGNORECASE):
        return data
    pages = []
    for part in email.message_from_bytes(data.lstrip(b"\xef\xbb\xbf \r\n")).walk():
        if part.get_content_type() == "text/html" and isinstance(
            page := part.get_payload(decode=True), bytes
        ):
            pages.append(encoding.to_utf8(page, declared_encoding(page) or part.get_content_charset()))
    return b"".join(pages)


def declared_encoding(data: bytes) -> str | None:
    found = is_markup(data) and re.search(rb"""(?:charset|encoding)=["']?([\w-]+)""", data[:4000])
    return found[1].decode() if found else None


def read_markup(utf8: bytes, progress: Progress) -> list[FileSheet]:
    parser, text = _Tables(), utf8.decode()
    try:
        for start in range(0, len(text), _BLOCK):
            progress.report(start / len(text))
            parser.feed(text[start : start + _BLOCK])
        parser.close()
    except AssertionError:  # how html.parser rejects a broken declaration
        raise unusable(tr("It is a damaged web page.")) from None
    if not parser.sheets:
        raise unusable(tr("It is a web page or an XML file with no table in it."))
    return [LoadedSheet(name, rows) for name, rows in parser.sheets]


class _Tables(HTMLParser):
    """Each table becomes a sheet. Text and small tables before it become its title rows."""

    def __init__(self) -> None:
        super().__init__()
        self.sheets: list[tuple[str, list[list[Any]]]] = []
        self._rows: list[list[Any]] = []
        self._name, self._first_row, self._widest = "", 0, 0
        self._text: list[str] = []
        self._cell: dict[str, str] | None = None
        self._hidden = False
        self._covered: dict[int, int] = {}  # column -> the last row that a cell above reaches

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        tag = tag.rpartition(":")[2]
        given = {name.rpartition(":")[2]: value or "" for name, value in attrs}
        if tag in (*_CELLS, *_ROWS, "table"):
            self._end_text()
        if tag in _CELLS:
            self._cell = given
        elif tag in _ROWS:
            self._rows.append([])
        elif tag == "table":
            self._first_row, self._covered = len(self._rows), {}
        elif tag == "data" and self._cell is not None:
            self._cell["type"] = given.get("type", "")
        elif tag == "worksheet":
            self._name, self._rows, self._text = given.get("name", ""), [], []
        elif tag in ("style", "script", "xml", "comment"):
            self._hidden = True
        elif tag in ("br", "p", "div", "h1", "h2", "h3"):
            self._text.append("\n")

    def handle_endtag(self, tag: str) -> None:
        tag = tag.rpartition(":")[2]
        if tag in (*_CELLS, *_ROWS, "table"):
            self._end_text()
        if tag == "table":
            rows = self._rows[self._first_row :]
            if len(rows) > 1 and any(len(row) > 1 and not str(row[0]).strip().endswith(":") for row in rows):
                self.sheets.append((self._name or f"Table {len(self.sheets) + 1}", self._rows))
                self._rows, self._first_row = [], 0
        elif tag in ("style", "script", "xml", "comment"):
            self._hidden = False

    def handle_data(self, data: str) -> None:
        if not self._hidden:
            self._text.append(data)

    def _end_text(self) -> None:
        text, cell = "".join(self._text).strip("\r\n\t "), self._cell
        self._text, self._cell = [], None
        if cell is None:
            self._rows += [[line] for line in text.splitlines() if line.strip()]
        elif self._rows:
            self._add(cell, text)

    def _add(self, cell: dict[str, str], text: str) -> None:
        row, number = self._rows[-1], len(self._rows)
        row += [""] * (_count(cell, "index") - 1 - len(row))
        while self._covered.get(len(row), 0) >= number:
            row.append("")
        across = max(_count(cell, "colspan"), _count(cell, "mergeacross") + 1)
        if down := max(_count(cell, "rowspan") - 1, _count(cell, "mergedown")):
            self._covered |= dict.fromkeys(range(len(row), len(row) + across), number + down)
        exact = text if cell.get("type") == "Number" else cell.get("num", "")
        row += [float(exact) if re.fullmatch(r"-?\d+(\.\d+)?", exact) else text] + [""] * (across - 1)
        self._widest = max(self._widest, len(row))
        check_bounds(number, self._widest)


def _count(cell: dict[str, str], name: str) -> int:
    return min(int(cell[name]), MOST_COLUMNS + 1) if re.fullmatch("[0-9]{1,9}", cell.get(name, "")) else 0
