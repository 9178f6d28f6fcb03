"""The window's language: the system's, unless another was chosen on this PC."""

from PySide6.QtCore import QLibraryInfo, QLocale, QTranslator
from PySide6.QtWidgets import QApplication

from forecasting.i18n import ENGLISH, languages, locale_name, set_language
from gui.formats import use_system
from gui.preferences import recall_text, remember

_WITH_DECIMAL_COMMA = "DE"  # a territory for which English is written so
_QT_WORDS = "qt-words"


def chosen_language() -> str:
    known = languages()
    tags = [recall_text("language"), *(tag.replace("-", "_") for tag in QLocale.system().uiLanguages())]
    codes = (code for tag in tags for code in (tag, tag.partition("_")[0]))
    return next((code for code in codes if code in known), ENGLISH)


def choose_language(code: str) -> None:
    remember("language", code)


def use_language(code: str, system: QLocale | None = None) -> None:
    """For our texts and Qt's own. Numbers and dates are the PC's, as far as they go with the language."""
    system = system or QLocale.system()
    use_system(system)
    set_language(code, QLocale.territoryToCode(system.territory()))
    if code == ENGLISH and QLocale(locale_name()).decimalPoint() != system.decimalPoint() == ",":
        set_language(code, _WITH_DECIMAL_COMMA)
    QLocale.setDefault(system if system.name() == locale_name() else QLocale(locale_name()))

    app = QApplication.instance()
    assert app is not None
    words = app.findChild(QTranslator, _QT_WORDS) or QTranslator(app)
    words.setObjectName(_QT_WORDS)
    app.removeTranslator(words)
    if words.load(QLocale(code), "qtbase", "_", QLibraryInfo.path(QLibraryInfo.LibraryPath.TranslationsPath)):
        app.installTranslator(words)
