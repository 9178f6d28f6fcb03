import re

import pytest
from PySide6.QtCore import QCoreApplication, QLocale
from PySide6.QtWidgets import QLabel

from forecasting import sheets, workflow
from forecasting.i18n import catalogues, language, locale_name, tr
from forecasting.shop import Settings, save_settings
from gui import formats
from gui.language import chosen_language, use_language
from gui.printing.layout import paginate
from tests.gui import exports
from tests.gui.tour import texts_in, tour

_LETTERS = str.maketrans(
    "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ",
    "абцдефгхийклмнопщрстувшжызАБЦДЕФГХИЙКЛМНОПЩРСТУВШЖЫЗ",
)
# Markup, files, keys, and names that are the same in every language.
_NOT_WORDS = r"<[^>]*>|&\w+;|\S*[/\\].*|\S*\.(csv|shelfcast)|Shelfcast|Ctrl|Delete|Letter|English"
RATES = {"Чай": 6, "Кофе": 10, "Хлеб": 8, "Сыр": 3}
PRODUCTS = [
    ("name", "supplier", "category", "cost", "pack", "order_days", "shelf_life_days", "min_order_value"),
    ("Чай", "База", "Бакалея", 1, 6, "Mon Thu", "", 900),
    ("Кофе", "База", "Бакалея", 2.5, 12, "Mon Thu", "", 900),
    ("Хлеб", "Пекарня", "Выпечка", 0.5, 1, "Mon", 1, ""),
]


class Pseudo:
    """English in Cyrillic letters, so that any Latin word has bypassed the catalogue."""

    def gettext(self, message):
        parts = re.split(r"(\{\w+\}|<[^>]*>)", message)
        return "".join(part if place % 2 else part.translate(_LETTERS) for place, part in enumerate(parts))

    def ngettext(self, one, many, count):
        return self.gettext(many)

    def pgettext(self, context, message):
        return self.gettext(message)


def bypassing(texts):
    return {text for text in texts if re.search(r"[A-Za-z]{2}", re.sub(_NOT_WORDS, "", text))}


@pytest.fixture
def pseudo(monkeypatch):
    monkeypatch.setattr(catalogues, "load", lambda code: Pseudo())
    use_language("ru", QLocale("ru_RU"))


def test_the_check_sees_a_text_that_bypasses_the_catalogue(pseudo, qtbot):
    labels = [QLabel(text) for text in ("Orders", tr("Orders"))]
    for label in labels:
        qtbot.addWidget(label)
        label.show()
    assert [bypassing(texts_in(label)) for label in labels] == [{"Orders"}, set()]


def test_no_screen_or_sheet_bypasses_the_catalogue(pseudo, manager, tmp_path):
    manager.launch()
    found = bypassing(texts_in(manager.window))
    sales = exports.sales(tmp_path / "1.csv", days=112, rates=RATES)
    sales.write_text(
        sales.read_text("utf-8").replace("date,name,units,price", "Дата,Товар,Количество,Цена"), "utf-8"
    )
    found |= bypassing(texts_in(manager.drop(sales)))
    manager.close()
    stock = exports.write(tmp_path / "3.csv", [("name", "stock"), ("Чай", 4), ("Кофе", -2)])
    shop = exports.small_shop(tmp_path, sales, exports.write(tmp_path / "2.csv", PRODUCTS), stock)
    save_settings(shop, Settings("Лавка", "RU", "wma"))
    plan = manager.launch().session.snapshot.plan
    printed = [sheets.summary_sheet, sheets.count_sheet, sheets.reasons_sheet, sheets.fill_up_sheet]
    pages = paginate([*sheets.order_sheets(plan), *(make(plan) for make in printed)], "A4")
    found |= bypassing(text.text for page in pages for text in page.texts)
    found |= bypassing([*plan.notes, sheets.order_text(plan, "", "Пекарня")])
    workflow.place_all(shop, workflow.revise_order(plan, plan.records, manager.session.snapshot.forecast, []))
    screens = []
    for name, screen in tour(manager):
        screens.append(name)
        found |= bypassing(texts_in(screen))
    assert not found, sorted(found)
    assert len(screens) > 40


def test_the_language_is_chosen_on_the_first_screen_and_in_settings(manager, monkeypatch, tmp_path):
    monkeypatch.setattr(QLocale, "system", lambda: QLocale("en_GB"))
    manager.launch().page.name.setFocus()
    manager.type("Ecke")
    manager.pick(manager.page.language, "Deutsch")
    manager.wait()
    assert (language(), chosen_language(), manager.page.name.text()) == ("de", "de", "Ecke")
    assert [menu.text() for menu in manager.window.menuBar().actions()][::3] == ["&Datei", "&Hilfe"]
    assert QCoreApplication.translate("QPlatformTheme", "Cancel") == "Abbrechen"

    manager.close()
    exports.small_shop(tmp_path)
    german = manager.launch().lines.reason["Tea"]
    manager.workspace.menu_actions["settings"].trigger()
    manager.pick(manager.dialog.language, "English")
    manager.click("Speichern")
    manager.wait()
    assert manager.lines.reason["Tea"].startswith("Expect") and "Expect" not in german
    assert QCoreApplication.translate("QPlatformTheme", "Cancel") == "Cancel"


@pytest.mark.parametrize(
    ("system", "code", "locale", "money"),
    [
        ("uk_UA", "uk", "uk_UA", "1\xa0234,50\xa0₴"),
        ("es_MX", "es", "es_MX", "$1,234.50"),
        ("en_US", "en", "en_US", "$1,234.50"),
        ("tr_TR", "en", "en_DE", "1.234,50"),
    ],
)
def test_the_system_gives_the_language_and_the_formats(monkeypatch, system, code, locale, money):
    monkeypatch.setattr(QLocale, "system", lambda: QLocale(system))
    use_language(chosen_language())
    assert (language(), locale_name()) == (code, locale)
    assert money in formats.money(1234.5)
