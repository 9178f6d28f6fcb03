"""Our own sheets come back from a PC that was set to another language."""

import pytest

from forecasting.i18n import catalogues
from forecasting.tills import vocabulary
from tests.tills.files import about, in_stock, workbook

# Finnish, which columns.toml does not know; "Lager" is there, but as the stock.
CATALOGUE = {"Store": "Lager", "SKU": "Koodi", "Name": "Nimi", "Stock": "Saldo kpl"}


@pytest.fixture(autouse=True)
def finnish(tmp_path, monkeypatch):
    def forget():
        for cached in (vocabulary.numbered, vocabulary._count_sheet_names):
            cached.cache_clear()

    entries = (f'msgid "{english}"\nmsgstr "{text}"\n' for english, text in CATALOGUE.items())
    (tmp_path / "fi.po").write_text("\n".join(entries), encoding="utf-8")
    monkeypatch.setattr(catalogues, "FOLDER", tmp_path)
    forget()
    yield
    forget()


@pytest.mark.parametrize(
    "content",
    [
        "Lager;Koodi;Nimi;Saldo kpl\nQuay;007;Tee;1,5\nQuay;008;Pulla;\n",
        "Lager;Koodi;Nimi;Saldo kpl;Huom\nQuay;007;Tee;1,5;rikki\n",
        workbook(
            [["Laskenta yksittäin"], [], ["Lager", "Koodi", "Nimi", "Saldo kpl"], ["Quay", "007", "Tee", 1.5]]
        ),
    ],
    ids=["csv", "with remarks", "workbook"],
)
def test_a_count_sheet_is_known_by_the_catalogue_alone(read, content):
    assert in_stock(read(content)) == {("Quay", "007"): 1.5}


def test_a_template_takes_weekdays_in_that_language(read):
    assert about(read("sku,order_days\nA,torstai\n"), "order_days") == {"A": "Thu"}
