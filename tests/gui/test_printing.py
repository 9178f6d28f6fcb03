import re
import shutil
import subprocess

import pytest
from PySide6.QtCore import QRectF
from PySide6.QtPrintSupport import QPrinter

from forecasting.errors import InputError
from forecasting.sheets import Column, Sheet
from gui.printing.layout import paginate
from gui.printing.output import print_pages, write_pdf

COLUMNS = [
    Column("name", "Item", "text", 40),
    Column("count", "Count", "blank", 9),
    Column("order", "Order", "quantity", 9),
]


def sheet(lines, columns=COLUMNS):
    rows = [
        (f"Молоко {number} " + "пастеризованное " * (number % 9), None, number) for number in range(lines)
    ]
    return Sheet(
        "Ферма", "Order to Ферма", columns, rows, totals=("Total", None, 1), notes=["A note."], banner="Demo"
    )


def words(page):
    return [text.text for text in page.texts]


@pytest.mark.parametrize("paper", ["A4", "Letter"])
def test_a_long_order_repeats_its_headings_and_loses_no_line(paper):
    pages = paginate([sheet(300)], paper)
    assert len(pages) > 5
    for number, page in enumerate(pages, 1):
        assert {"Demo", "Item", "Order", f"Page {number} of {len(pages)}"} <= set(words(page))
        printable = QRectF(0, 0, page.size.width(), page.size.height()).adjusted(300, 300, -300, -300)
        assert all(printable.contains(text.area) for text in page.texts)
    printed = [int(text.split()[1]) for page in pages for text in words(page) if text.startswith("Молоко")]
    assert printed == list(range(300))


def test_the_total_never_stands_alone():
    for lines in range(20, 60):
        page = next(page for page in paginate([sheet(lines)], "A4") if "Total" in words(page))
        assert any(text.startswith("Молоко") for text in words(page))


@pytest.mark.parametrize(("paper", "size"), [("A4", (595, 842)), ("Letter", (612, 792))])
def test_each_sheet_has_its_own_page_the_right_way_up(tmp_path, paper, size):
    wide = sheet(1, [Column("name", "Item", "text", 150), *COLUMNS[1:]])
    write_pdf(paginate([sheet(1), wide], paper), paper, tmp_path / "o.pdf")
    boxes = re.findall(rb"/MediaBox \[0 0 (\d+)\S* (\d+)", (tmp_path / "o.pdf").read_bytes())
    assert [tuple(map(int, box)) for box in boxes] == [size, size[::-1]]


@pytest.mark.skipif(not shutil.which("pdftotext"), reason="needs pdftotext")
def test_cyrillic_reads_back_from_the_pdf(tmp_path):
    write_pdf(paginate([sheet(2)], "A4"), "A4", tmp_path / "o.pdf")
    read = subprocess.run(
        ["pdftotext", "-enc", "UTF-8", tmp_path / "o.pdf", "-"], capture_output=True, check=True
    )
    assert "Молоко 1 пастеризованное" in read.stdout.decode()


def test_the_printer_gets_only_the_chosen_pages(tmp_path):
    printer = QPrinter()
    printer.setOutputFileName(str(tmp_path / "o.pdf"))
    printer.setFromTo(2, 3)
    print_pages(paginate([sheet(1)] * 4, "A4"), printer)
    assert (tmp_path / "o.pdf").read_bytes().count(b"/MediaBox") == 2


def test_a_printer_that_refuses_gets_a_plain_message(tmp_path):
    printer = QPrinter()
    printer.setOutputFileName(str(tmp_path / "no such folder" / "o.pdf"))
    with pytest.raises(InputError, match="did not take the pages"):
        print_pages(paginate([sheet(1)], "A4"), printer)
