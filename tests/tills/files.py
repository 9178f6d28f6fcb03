"""Small made-up files, and short ways to say what was read from them."""

import io
import struct
import zipfile
from textwrap import dedent

import openpyxl

from forecasting.tills import read_table


def text(lines):
    return dedent(lines).lstrip("\n")


def workbook(*sheets, levels=(), **named):
    """The bytes of an xlsx file. `levels` gives the outline level of the first sheet's rows."""
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in ({f"Sheet{n}": rows for n, rows in enumerate(sheets, 1)} | named).items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    for number, level in enumerate(levels, 1):
        book.worksheets[0].row_dimensions[number].outlineLevel = level
    saved = io.BytesIO()
    book.save(saved)
    return saved.getvalue()


def zipped(members):
    saved = io.BytesIO()
    with zipfile.ZipFile(saved, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return saved.getvalue()


def open_document(rows):
    def cell(value):
        if isinstance(value, str):
            return f'<table:table-cell office:value-type="string"><text:p>{value}</text:p></table:table-cell>'
        if isinstance(value, int | float):
            return f'<table:table-cell office:value-type="float" office:value="{value}"/>'
        return f'<table:table-cell office:value-type="date" office:date-value="{value:%Y-%m-%d}"/>'

    body = "".join(f"<table:table-row>{''.join(map(cell, row))}</table:table-row>" for row in rows)
    return zipped(
        {
            "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
            "META-INF/manifest.xml": "<manifest:manifest/>",
            "content.xml": f'<office:document-content><table:table table:name="A">{body}</table:table>'
            "</office:document-content>",
        }
    )


def excel_95(rows, encoding):
    """A BIFF5 stream with no code page record, as old accounting programs write."""

    def record(kind, data=b""):
        return struct.pack("<HH", kind, len(data)) + data

    def begin(stream):
        return record(0x809, struct.pack("<HHHH", 0x500, stream, 4000, 1995))

    def cell(row, column, value):
        place = struct.pack("<HHH", row, column, 0)
        if isinstance(value, str):
            return record(0x204, place + struct.pack("<H", len(value)) + value.encode(encoding))
        return record(0x203, place + struct.pack("<d", value))

    def head(size):
        style = record(0xE0, bytes(16))
        return begin(5) + style + record(0x85, struct.pack("<IH", size, 0) + b"\x01A") + record(0x0A)

    cells = [cell(r, c, value) for r, row in enumerate(rows) for c, value in enumerate(row)]
    return head(len(head(0))) + begin(0x10) + b"".join(cells) + record(0x0A)


def rezipped(book, change):
    with zipfile.ZipFile(io.BytesIO(book)) as old:
        return zipped(dict(change(name, old.read(name)) for name in old.namelist()))


def sold(reading):
    return reading.sales.groupby("sku")["units"].sum().to_dict()


def in_stock(reading):
    return {(store, sku) if store else sku: count for store, sku, count, _ in reading.stock.to_numpy()}


def periods(reading):
    return sorted({(f"{day:%Y-%m-%d}", days) for day, days in reading.sales[["date", "days"]].to_numpy()})


def covered(reading):
    return [(store, f"{a:%Y-%m-%d}", f"{b:%Y-%m-%d}") for store, a, b in reading.covered.to_numpy()]


def left_out(reading):
    return {part.reason: part.rows for part in reading.left_out}


def about(reading, column):
    return reading.products.set_index("sku")[column].to_dict()


def prices(reading):
    return read_table(reading)["price"].tolist()


def printed(reading):
    return read_table(reading).to_csv(index=False)
