"""Columns that are known by their values or by part of their name, and the questions about the rest."""

import pytest

from forecasting.errors import InputError
from forecasting.tills import KINDS, Question, ReadOptions, TillFile
from tests.tills.files import about, in_stock, periods, prices, sold

DAYS = [("2025-03-13", 1), ("2025-03-14", 1)]


@pytest.mark.parametrize(
    ("header", "encoding"),
    [
        ("Datum;Artikelomschrijving;Aantal;Prijs", "cp1252"),
        ("Data;Descrizione;Quantità;Prezzo unitario", "cp1252"),
        ("Data sprzedaży;Nazwa towaru;Ilość;Cena brutto", "cp1250"),
        ("TARİH;ÜRÜN ADI;MİKTAR;BİRİM FİYAT", "cp1254"),
        ("Tanggal;Nama Barang;Jumlah;Harga Satuan", "utf-8"),
        ("Thời gian;Tên hàng;Số lượng;Đơn giá", "utf-8"),
        ("销售时间;商品名称;商品数量;销售单价", "gbk"),
        ("BookingDate;coffee_name;LineQty;AvgPrice", "utf-8"),
        ("Kassendatum;Warenbezeichnung;Postenmenge;Kassenpreis", "utf-8"),
        ("Date of the sale;Name of the product;Quantity purchased by shoppers;Price incl. VAT", "utf-8"),
    ],
)
def test_headers_in_other_languages_and_longer_forms(read, header, encoding):
    reading = read(f"{header}\n13.03.2025;Tea;2;1,50\n14.03.2025;Tea;3;1,50\n".encode(encoding), "sales.csv")
    assert (sold(reading), periods(reading), prices(reading)) == ({"Tea": 5}, DAYS, [1.5, 1.5])


def test_turkish_letters_are_not_read_as_western_ones(read):
    content = "Ürün;Stok\nYoğurt;2\n".encode("cp1254")
    with pytest.raises(Question, match="alphabet") as asked:
        read(content)
    assert "cp1254" in [choice.value for choice in asked.value.choices]
    assert in_stock(read(content, encoding="cp1254")) == {"Yoğurt": 2}


@pytest.mark.parametrize(
    "other",
    [
        "Minimum stock quantity",
        "Low stock threshold",
        "Stock value at cost",
        "Mindestbestand",
        "Qty per box",
        "Stock ID no",
    ],
)
def test_a_known_word_does_not_make_any_column_the_stock(read, other):
    assert in_stock(read(f"Item,{other},Current stock quantity\nTea,40,4\nJam,30,3\n")) == {
        "Tea": 4,
        "Jam": 3,
    }


def test_a_code_that_items_share_is_not_their_code(read):
    assert in_stock(read("Item,Tariff code,Stock\nTea,0902,4\nGreen tea,0902,3\n")) == {
        "Tea": 4,
        "Green tea": 3,
    }


ROWS = "1;13.03.2025;Tee;24;1,50;2;3,00\n2;13.03.2025;Pulla;14;2,20;1;2,20\n3;14.03.2025;Tee;24;1,50;4;6,00\n"


@pytest.mark.parametrize("header", ["Rivi;Päivä;Tuote;Vero;Hinta;Määrä;Yhteensä\n", ""])
def test_an_unknown_language_needs_one_confirmation(write, header):
    file = TillFile(write(header + ROWS))
    with pytest.raises(Question) as asked:
        file.read()
    best = asked.value.choices[0]
    assert (asked.value.setting, best.value, best.outcome) == ("kind", "sales", "7 sold, of 2 items")
    assert file.preview(ReadOptions(kind="sales")).roles == (
        "",
        "date",
        "name",
        "",
        "price",
        "units",
        "revenue",
    )
    reading = file.read(ReadOptions(kind="sales"))
    assert (sold(reading), periods(reading)) == ({"Tee": 6, "Pulla": 1}, DAYS)


def test_a_scanners_list_of_barcodes_and_counts(read):
    assert in_stock(read("2000000000015,4\n2000000000022,7\n", kind="stock")) == {
        "2000000000015": 4,
        "2000000000022": 7,
    }


def test_every_answer_that_is_offered_works(write):
    file = TillFile(write("Tuote;Määrä\nTee;3\nPulla;1\n", "2025-03-03 2025-03-09.csv"))
    with pytest.raises(Question) as asked:
        file.read()
    assert [file.read(ReadOptions(kind=choice.value)).kind for choice in asked.value.choices] == [
        choice.value for choice in asked.value.choices
    ]


def test_arithmetic_finds_the_quantity_among_other_numbers(read):
    reading = read("Date,Item,Aisle,Moved,Price,Total\n2025-03-13,Tea,7,2,1.5,3\n2025-03-14,Jam,9,3,2,6\n")
    assert sold(reading) == {"Tea": 2, "Jam": 3}
    assert "The column 'Moved' was read as: Quantity sold or ordered." in reading.notes


def test_money_rates_flags_and_row_numbers_are_never_offered_as_the_quantity(write):
    rows = [
        f"2025-03-1{n},{name},{paid},{whole},{tax},{n % 2},{n},{n * 5 % 3 + 1}\n"
        for n in range(8)
        for name, paid, whole, tax in [(("Tea", 2.5, 30, 19), ("Jam", 3.2, 45, 7))[n % 2]]
    ]
    file = TillFile(write("Date,Item,A,B,C,D,E,Moved\n" + "".join(rows)))
    with pytest.raises(Question) as asked:
        file.read()
    assert [(choice.value, choice.outcome) for choice in asked.value.choices] == [
        ({"Moved": "units"}, "16 sold, of 2 items")
    ]
    offered = file.preview(ReadOptions(kind="sales")).offered
    assert (offered[2][0], offered[7][0]) == ("price", "units")
    assert "units" not in offered[1] and "lead_days" not in offered[7]


def test_parts_of_the_date_are_not_quantities(read):
    rows = "".join(f"2025-03-14,{9 + n % 4}:00,{9 + n % 4},5,Tea,2.5\n" for n in range(8))
    assert sold(read("Date,Time,hour_of_day,Sort,coffee_name,money\n" + rows)) == {"Tea": 8}


def test_a_required_column_is_as_good_as_a_plain_one(read):
    assert about(read("名称（必填）,库存量,进货价（必填）,批发价\n糖,4,2.5,3\n"), "cost") == {"糖": 2.5}


def test_a_log_with_times_and_money_counts_its_rows(read):
    assert sold(read("Date,Drink name,Paid\n2025-03-13 09:00,Tea,2.5\n2025-03-13 09:10,Tea,2.5\n")) == {
        "Tea": 2
    }
    with pytest.raises(InputError, match="no quantities"):
        read("Date,Item,Paid\n2025-03-13,Tea,20.5\n2025-03-14,Tea,12.5\n")


def test_answers_stored_before_kinds_were_asked_still_read_the_same(read):
    reading = read(
        "Päivä;Tuote;Koodi;Määrä\n2025-03-03;Tee;T-1;3\n",
        columns={"Päivä": "date", "Tuote": "name", "Määrä": "units"},
    )
    assert about(reading, "name") == {"Tee": "Tee"}


def test_the_command_line_offers_every_kind():
    from forecasting.cli.reading_options import _KINDS

    assert tuple(KINDS) == _KINDS


def best_guess(file):
    """The reading that follows from the first answer to each question, and how many there were."""
    options = ReadOptions()
    for asked in range(4):
        try:
            return file.read(options), asked
        except Question as question:
            options = options.answer(question.setting, question.choices[0].value)
    pytest.fail("The questions do not end")


@pytest.mark.parametrize(
    "content",
    [
        "Item,Alku,Tulo,Meno,Loppu\nTea,10,20,18,12\nJam,5,10,7,8\n",
        "Item,Front,Back,Total\nTea,4,8,12\nJam,8,0,8\n",
        "Item,Alku,Tulo,Meno,Loppu\n,Qty,Qty,Qty,Qty\nTea,10,20,18,12\nJam,5,10,7,8\n",
        "Stok Adı,Giriş Miktarı,Çıkış Miktarı,Bakiye\nTea,20,8,12\nJam,30,22,8\n",
        "Item,System Qty,Physical Qty\nTea,10,12\nJam,9,8\n",
    ],
)
def test_the_stock_is_the_column_that_the_others_lead_to(write, content):
    assert in_stock(best_guess(TillFile(write(content, "stock.csv")))[0]) == {"Tea": 12, "Jam": 8}


def test_numbered_codes_are_not_offered_as_counts(write):
    reading, asked = best_guess(TillFile(write("1001,Tea,12\n1002,Jam,8\n1007,Pie,0\n")))
    assert (in_stock(reading), asked) == ({"Tea": 12, "Jam": 8, "Pie": 0}, 1)


def test_receipt_lines_with_no_header_need_one_confirmation(write):
    rows = [("Green tea", 1, 2.55, "Spain"), ("Plum jam", 6, 3.39, "Spain"), ("Meat pie", 2, 1.85, "Spain")]
    rows += [("Green tea", 3, 2.55, "Peru"), ("Plum jam", 2, 3.39, "Peru")]
    content = "".join(f"2025-03-13 08:2{n},{','.join(map(str, row))}\n" for n, row in enumerate(rows))
    reading, asked = best_guess(TillFile(write(content)))
    assert (sold(reading), asked) == ({"Green tea": 4, "Plum jam": 8, "Meat pie": 2}, 1)


def test_on_receipt_lines_a_column_with_no_small_figure_is_not_the_best_guess(write):
    content = "Date,Item,Maksu\n2025-03-13 09:00,Tea,38\n2025-03-13 09:10,Tea,40\n2025-03-13 09:15,Jam,25\n"
    assert sold(best_guess(TillFile(write(content)))[0]) == {"Tea": 2, "Jam": 1}


def test_a_word_for_both_count_and_sum_goes_by_its_values(read):
    rows = "13/03/2025,Tea,2,15000,30000\n14/03/2025,Jam,3,2000,6000\n15/03/2025,Jam,4,2000,8000\n"
    assert sold(read("Tanggal,Nama Barang,Byk,Harga,Jumlah\n" + rows)) == {"Tea": 2, "Jam": 7}


@pytest.mark.parametrize(
    ("header", "rows"),
    [
        ("Payment State", [("Paid", 2), ("Voided", 5), ("Paid", 1)]),
        ("Status", [("wc-completed", 2), ("wc-cancelled", 5), ("Partially refunded", 1), ("wc-refunded", 4)]),
        ("Movement", [("IN", 20), ("OUT", 2), ("OUT", 1)]),
        ("Reason", [("Purchase", 20), ("Sale", -2), ("Sale", -1), ("Waste", -4)]),
        ("Eat", [("In", 2), ("Out", 1)]),
    ],
)
def test_a_status_is_known_by_its_words(read, header, rows):
    content = f"Date,Item,{header},Qty\n" + "".join(
        f"2025-03-13,Tea,{word},{units}\n" for word, units in rows
    )
    assert sold(read(content)) == {"Tea": 3}


def test_an_empty_code_column_does_not_stand_in_for_the_names(write):
    reading, _ = best_guess(TillFile(write("Date,SKU,Tuote,Qty\n2025-03-13,,Tea,2\n2025-03-14,,Jam,1\n")))
    assert sold(reading) == {"Tea": 2, "Jam": 1}


def test_figures_about_a_sale_are_not_items(write):
    content = "Date,Product line,Unit price,Quantity,Tax 5%,Income,Rating\n2025-03-13,Tea,2,7,1,3,9\n"
    assert sold(best_guess(TillFile(write(content)))[0]) == {"Tea": 7}


def test_the_day_an_item_was_added_does_not_make_a_list_into_sales(write):
    content = "Date Added,Item,Quantity\n2025-01-13,Tea,12\n2025-02-14,Jam,8\n"
    assert in_stock(best_guess(TillFile(write(content)))[0]) == {"Tea": 12, "Jam": 8}


@pytest.mark.parametrize(
    ("content", "units"),
    [
        ("Date,Item,Weight,Price per kg,Total\n2025-03-13,Ham,0.25,20,5\n2025-03-14,Ham,1.5,20,30\n", 1.75),
        ("Date,Time,Item,Price,Total\n2025-03-13,10:00,Ham,2,4\n2025-03-13,10:05,Ham,2,6\n", 5),
        ("Date,Item,North,South,Total\n2025-03-13,Ham,1,2,3\n2025-03-14,Ham,4,3,7\n", 10),
    ],
)
def test_arithmetic_gives_a_quantity_that_no_column_names(write, content, units):
    assert sold(best_guess(TillFile(write(content)))[0]) == {"Ham": units}


@pytest.mark.parametrize(
    ("content", "name", "units"),
    [
        ("Date,Item,Qty,Unit cost\n2025-03-13,Flour,2,10\n2025-03-14,Sugar,3,3\n", "export.csv", 5),
        ("Item,2025-03-03,2025-03-10,2025-03-17\nTea,10,12,14\n", "purchases.csv", 36),
        (
            "送货单\n客户：小店,,,日期：2025年3月12日\n品名,规格,单位,数量\n可乐,500ml*24,箱,2\n薯片,70g,袋,10\n",
            "a.csv",
            58,
        ),
    ],
)
def test_purchases_do_not_pass_for_sales(write, content, name, units):
    reading, _ = best_guess(TillFile(write(content, name)))
    assert (reading.kind, reading.summary.units) == ("delivery", units)


def test_chinese_is_not_read_as_cyrillic_capitals(read):
    with pytest.raises(Question, match="alphabet"):
        read("sku,name,stock\n1,老婪瓜补老婪瓜补,2\n".encode("gbk"))
