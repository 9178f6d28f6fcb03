"""Damaged forms of our own samples, from a seed.

python -m tests.tills.damage 20000    # a longer run than the test's
"""

import random
import re
import sys
import tempfile
import time
from pathlib import Path

from forecasting.errors import InputError
from forecasting.tills import Question, ReadOptions, TillFile, read_table
from forecasting.tills.reading import supplier_keys
from tests.tills.files import excel_95, open_document, rezipped, workbook

_REPORT = [
    ["Период: 01.03.2025 - 31.03.2025"],
    ["Склад", None, "Март 2025 г."],
    ["Номенклатура", "Ед. изм.", "Количество", "Выручка"],
    ["Север", None, 5, 50],
    ["Чай", "шт", 2, 20],
    ["Сыр", "кг", 3, 30],
    ["Итого", None, 5, 50],
]
_LIST = [["Товар", "Артикул", "Залишок"], ["Кава", "01", 3], ["Цукор", "02", 1.5]]
SAMPLES = [
    b"date,store,sku,name,units,price,promo,stock\n2025-03-03,1,007,Tea,4,2.5,1,3\n"
    b'2025-03-04,1,A2,"Bun, iced",1.5,1,0,0\n2025-03-05,2,007,Tea,-1,2.5,0,4\nTotal,,,,4.5,,,\n',
    "Datum;Bon;Typ;Artikel;Menge;Umsatz\n03.03.2025 09:00;1;Verkauf;Brötchen;1.200;480,00 €\n"
    ";;;Käse;0,25;3,10 €\n04.03.2025 10:00;2;Storno;Brötchen;-5;-2,00 €\n".encode("cp1252"),
    "Item\tSKU\tSep 2015\tOct 2015\tTotal\nOats\t02\t3\t1.5\t4.5\nJam\t03\t\t2\t2\n".encode("utf-16"),
    b"Name,Financial Status,Created at,Lineitem quantity,Lineitem name,Lineitem price,Cancelled at\n"
    b"#1,voided,2025-03-04 09:00:00 +0200,1,Cot,5.00,2025-03-05\n"
    b"#2,paid,2025-03-04 10:00:00 +0200,2,Cot,5.00,\n",
    b"#\n1\n4\n1;06.07.2025;8:56:44;11;1;7;1;941;;66;0,548;36,17;0;4\n"
    b"2;06.07.2025;8:56:48;55;1;7;1;;;;1;5;0;4\n",
    b"sku,name,supplier,cost,pack,service_level,order_days\nA,Tea,Leaf,1.5,6,95%,Mon Thu\nB,Bun,Mill,,1,,\n",
    b"Handle,SKU,Name,Option 1 value,In stock [A],In stock [B]\n"
    b"t,1,Taco,Beef,4.000,1.000\nt,2,,Fish,,2.000\n",
    b"sku,units,due\nA,6,2025-03-03\nB,12,2025-03-10\n",
    b"from,to,sku,price,promo\n2099-03-03,2099-03-09,A,1.5,1\n2099-03-10,,B,,0\n",
    b"date,temperature\n2025-03-03,-2.5\n2025-03-04,1\n",
    b"<html><p>Stock on 3 March 2025<table><tr><th rowspan=2>Item<th colspan=2>Stock<tr><th>Quay<th>Hill"
    b"<tr><td>Tea<td>1<td>2</table>",
    workbook(_REPORT, _LIST, levels=[0, 0, 0, 0, 1, 1, 0]),
    open_document(_LIST),
    excel_95(_LIST, "cp1251"),
]
_ODD = [
    *(b"", b'"', b"\n", b"\r", b",", b";", b"\0", b"\xff", b"-", b"0", b"1e999", b"nan", b"9" * 25, b"1,234"),
    *(b"99999", b"9999-12-31", b"0001-01-01", b"31/02/2025", b"1/2/25", b"Total", b"date", b"stock", b"<td>"),
    *("²".encode(), "٣".encode(), b"x" * 5000, b"," * 300, b"2025-W53", b"(", b"Jan 2025"),
]


def damaged(seed):
    chance = random.Random(seed)
    sample = SAMPLES[seed % len(SAMPLES)]
    if sample.startswith(b"PK") and chance.random() < 0.8:
        # Damage to the packed bytes would stop at the checksum.
        def change(name, xml):
            return name, _spoil(xml, chance) if re.search("sheet|content|Strings", name) else xml

        return rezipped(sample, change)
    return _spoil(sample, chance)


def _spoil(data, chance):
    for _ in range(chance.choice([1, 1, 2, 4])):
        at, lines = chance.randrange(len(data) + 1), data.splitlines(keepends=True) or [b""]
        word = chance.choice([*re.finditer(rb"[\w.\x80-\xff-]+", data)] or [re.match(b"", data)])
        data = chance.choice(
            [
                data[:at],
                data[:at] + data[at + chance.randrange(1, 20) :],
                data[:at] + chance.randbytes(1) + data[at + 1 :],
                data[:at] + chance.choice(_ODD) + data[at:],
                *[data[: word.start()] + chance.choice(_ODD) + data[word.end() :]] * 3,
                b"".join(chance.choices(lines, k=len(lines))),
            ]
        )
    return data


def survive(seed, path):
    """Reads the damaged file, answering each question as a user might. Only InputError may stop it."""
    path.write_bytes(damaged(seed))
    file, options, chance = TillFile(path), ReadOptions(), random.Random(seed)
    for _ in range(4):
        try:
            file.preview(options)
            reading = file.read(options)
        except InputError as error:
            assert error.file and error.cause and error.remedy
            if not (isinstance(error, Question) and error.for_command_line() and error.choices):
                return "refused"
            options = options.answer(error.setting, chance.choice(error.choices).value)
        else:
            assert reading.sales["units"].abs().lt(1e15).all() and (reading.sales["days"] > 0).all()
            items = [*reading.products["sku"], *supplier_keys(reading.supplier_lines)]
            assert reading.products["sku"].is_unique and reading.summary.items <= len(items)
            assert set(read_table(reading)["sku"]) <= set(items) - {""}
            return "read"
    return "refused"


if __name__ == "__main__":
    slowest = 0.0
    with tempfile.TemporaryDirectory() as folder:
        for number in range(int(sys.argv[1])):
            started = time.process_time()
            try:
                survive(number, Path(folder, "damaged.csv"))
            except Exception as error:
                error.add_note(f"seed {number}")
                raise
            slowest = max(slowest, time.process_time() - started)
    print(f"Every file was read or refused; the slowest took {slowest:.2f} s of CPU.")
