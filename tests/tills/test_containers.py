"""However a table is saved, it reads the same; what is no table is refused plainly."""

import gzip
import io
import struct
import zipfile
from datetime import date, datetime

import pytest

from forecasting.errors import InputError
from forecasting.progress import Cancelled, Progress
from forecasting.tills import Question, ReadOptions, read_file
from forecasting.tills.formats import containers
from tests.tills.files import (
    about,
    covered,
    excel_95,
    in_stock,
    open_document,
    printed,
    rezipped,
    sold,
    workbook,
    zipped,
)

PLAIN = "date,sku,name,units\n2025-03-03,007,Café,1200\n2025-03-04,A2,Tea,2.5\n"
ROWS = [
    ["date", "sku", "name", "units"],
    [datetime(2025, 3, 3), "007", "Café", 1200],
    ["2025-03-04", "A2", "Tea", 2.5],
]
HTML = """<html><head><meta charset="windows-1252"><style>td {}</style></head><body><h1>Report</h1><table>
<tr><th rowspan=2>date<th colspan=2>Details<th rowspan=2>units<tr><th>sku<th>name
<tr><td>2025-03-03<td>007<td><b>Café</b><td>1&nbsp;200<tr><td>2025-03-04<td>A2<td>Tea<td>2.5</table>"""
XML_2003 = """<?xml version="1.0"?><Workbook xmlns:ss="x"><Worksheet ss:Name="A"><Table>
<Row><Cell><Data>date</Data></Cell><Cell><Data>sku</Data></Cell><Cell><Data>name</Data></Cell>
<Cell ss:Index="5"><Data>units</Data></Cell></Row>
<Row><Cell><Data>2025-03-03T00:00:00.000</Data></Cell><Cell><Data>007</Data></Cell><Cell><Data>Café</Data></Cell>
<Cell/><Cell><Data ss:Type="Number">1200</Data></Cell></Row>
<Row><Cell><Data>2025-03-04</Data></Cell><Cell><Data>A2</Data></Cell><Cell><Data>Tea</Data></Cell>
<Cell/><Cell><Data ss:Type="Number">2.500</Data></Cell></Row></Table></Worksheet></Workbook>"""

SAVED = {
    "bom": PLAIN.encode("utf-8-sig"),
    "utf-16": PLAIN.replace(",", "\t").encode("utf-16"),
    "utf-16 with no mark": PLAIN.encode("utf-16-be"),
    "cp1252": PLAIN.encode("cp1252"),
    "decomposed accents": PLAIN.replace("é", "e\u0301").encode(),
    "semicolons and decimal commas": PLAIN.replace(",", ";").replace("2.5", "2,5").encode(),
    "bars": PLAIN.replace(",", "|").encode(),
    "sep line": ("sep=!\n" + PLAIN.replace(",", "!")).encode(),
    "old Mac line ends": PLAIN.replace("\n", "\r").encode(),
    "doubled returns": PLAIN.replace("\n", "\r\r\n").encode(),
    "spaces and quotes": PLAIN.replace(",Tea", ',"Tea"').replace(",", ", ").encode(),
    "titles and blank rows": ("Sales\nExported: 2025-09-09\n\n" + PLAIN.replace("\n", "\n,,,\n\n")).encode(),
    "repeated header": PLAIN.replace("\n2025-03-04", "\ndate,sku,name,units\n2025-03-04").encode(),
    "row of units": PLAIN.replace("units\n", "units\n,,,(pcs)\n").encode(),
    "group names": ("Details,,,Values\n" + PLAIN).encode(),
    "total row": (PLAIN + "Total,,,1202.5\n").encode(),
    "code kept as a formula": PLAIN.replace("007", '="007"').encode(),
    "trailing separators": PLAIN.replace("0\n", "0,\n").encode(),
    "xlsx": workbook(ROWS),
    "xlsx after a sheet of notes": workbook([["About this file"], ["Made by hand"]], ROWS),
    "ods": open_document(ROWS),
    "Excel 95": excel_95([ROWS[0], [45719, "007", "Café", 1200], ROWS[2]], "cp1252"),
    "html": HTML.encode("cp1252"),
    "Excel 2003 XML": XML_2003.encode(),
    "zip": zipped({"sales.csv": PLAIN}),
    "gzip": gzip.compress(PLAIN.encode()),
}


@pytest.mark.parametrize("how", SAVED)
def test_every_way_of_saving_reads_the_same(read, how):
    assert printed(read(SAVED[how], "export.xls")) == printed(read(PLAIN))


@pytest.mark.parametrize(
    ("name", "encoding"),
    [("Хлеб ржаной", "cp1251"), ("Сіль", "cp1251"), ("Rødgrød på glas", "cp1252"), ("おにぎり 梅", "cp932")],
)
def test_code_page_is_told_by_the_words(read, name, encoding):
    assert in_stock(read(f"name,stock\n{name},3\n".encode(encoding))) == {name: 3}


def test_unfamiliar_code_page_is_asked_about(read):
    content = "name,stock\nMasło śmietankowe,3\nMąka,1\n".encode("cp1250")
    with pytest.raises(Question) as asked:
        read(content)
    assert "--encoding cp1250 (Central European: Masło" in asked.value.for_command_line()
    assert "Mąka" in in_stock(read(content, encoding="cp1250"))


def test_one_stray_byte_does_not_garble_the_rest(read):
    content = "name,stock\nCrème brûlée,1\n".encode() + b"Caf\xe9,2\n"
    with pytest.raises(Question, match="Line 3"):
        read(content)
    assert in_stock(read(content, encoding="utf-8")) == {"Crème brûlée": 1, "Café": 2}


def test_excel_95_with_no_code_page(read):
    book = excel_95([["Товар", "Залишок"], ["Витяжка", 3]], "cp1251")
    assert in_stock(read(book, "a.xls")) == {"Витяжка": 3}


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "empty"),
        (b"\xef\xbb\xbf \n", "empty"),
        (b",,\n,,\n", "empty"),
        (b"\x89PNG\r\n\x1a\n....", "a picture"),
        (b"%PDF-1.7", "PDF"),
        (bytes(range(256)) * 4, "not a table"),
        (b"Dear Sir,\nthank you for your letter.\n", "item"),
        (workbook(ROWS)[:900], "damaged"),
        (zipped({"a.csv": PLAIN, "b.csv": PLAIN}), "several files"),
        (b"<html><body>Please log in</body></html>", "no table"),
        (b"date,sku,units\n", "no rows"),
        (b"date,name,units\n2025-03-03,Tea, green,3\n", "Row 2 has more cells"),
        (b'date,name,units\n2025-03-03,"Tea,3\n2025-03-04,Bun,1\n', "Row 2 opens a quotation mark"),
        (
            b'date,units,name\n2025-03-03,3,"Tea\n2025-03-04,1,Bun\n2025-03-05,1,Pie 9"\n',
            "Row 2 opens a quotation",
        ),
        (b"date,name,units\n2025-03-03,Tea,lots\n", "Row 2 has 'lots' under 'units'"),
        (b"date,name,units\n2025-02-30,Tea,1\n", "Row 2 has '2025-02-30'"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_refusals_name_the_file_and_the_cause(read, content, cause):
    with pytest.raises(InputError, match=cause) as refused:
        read(content, "week 9.csv")
    assert refused.value.file == "week 9.csv"
    assert refused.value.remedy


def test_missing_file_and_folder(tmp_path):
    with pytest.raises(InputError, match="no such file"):
        read_file(tmp_path / "gone.csv")
    with pytest.raises(InputError, match="folder"):
        read_file(tmp_path)


def test_a_cell_of_several_lines_is_no_stray_quote(read):
    assert sold(read('date,name,units\n2025-03-03,"Tea,\nloose",3\n')) == {"Tea, loose": 3}


@pytest.mark.parametrize(
    "content", [b"a" * 9000, gzip.compress(b"a" * 9000), zipped({"a.csv": "a" * 9000})], ids=len
)
def test_the_size_limit_counts_unpacked_bytes(read, monkeypatch, content):
    monkeypatch.setattr(containers, "LARGEST_FILE", 8000)
    with pytest.raises(InputError, match="the most that can be read"):
        read(content)


def test_a_workbook_past_the_limit_is_refused_without_unpacking(read):
    book = bytearray(workbook(ROWS))
    struct.pack_into("<I", book, book.rindex(b"PK\x01\x02") + 24, 600 * 2**20)
    assert sum(member.file_size for member in zipfile.ZipFile(io.BytesIO(book)).infolist()) > 600 * 2**20
    with pytest.raises(InputError, match="more than 500 MB"):
        read(bytes(book))


def test_a_cell_in_the_far_corner_cannot_exhaust_memory(read):
    book = rezipped(workbook(ROWS), lambda name, xml: (name, xml.replace(b'r="D3"', b'r="XFD1048576"')))
    with pytest.raises(InputError, match="16,384 columns"):
        read(book)


def test_repeated_cells_of_an_ods_file_cannot_exhaust_memory(read):
    def repeat(name, xml):
        xml = xml.replace(b"<table:table-row>", b'<table:table-row table:number-rows-repeated="900000">')
        return name, xml.replace(b'value="1200"', b'value="1200" table:number-columns-repeated="90"')

    with pytest.raises(InputError, match="more than can be read"):
        read(rezipped(open_document(ROWS), repeat))


def test_sheets_of_successive_weeks_are_joined(read):
    header = ["Item", "Qty sold"]
    book = workbook(**{"3-9 March 2025": [header, ["Tea", 5]], "10-16 March 2025": [header, ["Tea", 7]]})
    reading = read(book)
    assert sold(reading) == {"Tea": 12}
    assert covered(reading) == [("", "2025-03-03", "2025-03-09"), ("", "2025-03-10", "2025-03-16")]


def test_a_summary_sheet_does_not_count_twice_and_lists_come_along(read):
    stock = [["sku", "stock", "supplier"], ["007", 4, "Beans"]]
    reading = read(workbook(Summary=[["name", "units"], ["Café", 1200]], Days=ROWS, Shelf=stock))
    assert (sold(reading), in_stock(reading)) == ({"007": 1200, "A2": 2.5}, {"007": 4})
    assert about(reading, "supplier") == {"007": "Beans", "A2": ""}
    assert reading.notes == ("Sheets not read: Summary.",)


def test_sheets_for_the_same_days_are_asked_about(read):
    book = workbook(Quay=ROWS, Hill=ROWS)
    with pytest.raises(Question) as asked:
        read(book)
    assert [choice.value for choice in asked.value.choices] == ["Quay", "Hill", "*"]
    assert sold(read(book, sheet="Hill"))["007"] == 1200
    assert set(read(book, sheet="*").sales["store"]) == {"Quay", "Hill"}


@pytest.mark.parametrize("content", [PLAIN.encode(), workbook(ROWS)], ids=["csv", "xlsx"])
def test_progress_rises_and_can_be_cancelled(write, content):
    seen = []
    path, options = write(content), ReadOptions(period=(date(2025, 3, 3), date(2025, 3, 4)))
    read_file(path, options, Progress(lambda fraction, message: seen.append(fraction)))
    assert seen == sorted(seen)
    assert seen[-1] == 1
    seen.clear()
    with pytest.raises(Cancelled):
        read_file(
            path, options, Progress(lambda fraction, message: seen.append(fraction), lambda: bool(seen))
        )
