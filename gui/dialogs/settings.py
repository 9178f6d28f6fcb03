"""The language, the shop's name and country, the currency sign, the forecasting model, and the look."""

from functools import cmp_to_key

from PySide6.QtCore import QCollator, QLocale, QRegularExpression, Signal
from PySide6.QtGui import QRegularExpressionValidator
from PySide6.QtWidgets import QComboBox, QLineEdit, QWidget

from forecasting.demand.calendar import countries, regions
from forecasting.i18n import language, languages, tr
from forecasting.i18n.formats import country_name
from forecasting.models import MODELS
from forecasting.shop import Settings
from gui.dialogs.files import FolderField
from gui.dialogs.form import Form
from gui.formats import system_locale, use_currency_sign
from gui.look.theme import THEMES, apply_theme
from gui.preferences import recall_text, remember
from gui.state import edits
from gui.state.session import Session
from gui.state.watched_folder import watch, watched_folder
from gui.widgets.basics import choice_box, set_choices, translated
from gui.widgets.fields import TextField


class SettingsDialog(Form):
    language_chosen = Signal(str)

    def __init__(self, parent: QWidget, session: Session, settings: Settings) -> None:
        about = tr(
            "The name and address go on your orders. The country and region tell Shelfcast the holidays."
        )
        super().__init__(parent, tr("Settings"), about)
        self._session, self._settings = session, settings
        self.language = self.add(tr("Language"), language_box())
        self.name = self.add(tr("Shop name"), TextField(settings.shop_name))
        self.address = self.add(tr("Delivery address"), TextField(settings.address))
        self.phone = self.add(tr("Phone"), TextField(settings.phone))
        self.country = self.add(tr("Country"), country_box(settings.country))
        self.region = self.add(tr("Region"), choice_box(tr("Region"), {}))
        self.region.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.country.currentIndexChanged.connect(self._offer_regions)
        self._offer_regions()
        self.currency = self.add(tr("Currency sign"), _currency_field())
        models = {key: tr(entry.label) for key, entry in MODELS.items()}
        self.model = self.add(tr("Forecast with"), choice_box(tr("Model"), models, settings.model))
        self.model.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        ways = {"auto": tr("Automatic (recommended)"), "spotter": tr("Sales Spotter (Syed)")}
        finding = tr("Find promotions by")
        self.promotions = self.add(finding, choice_box(finding, ways, settings.promotions))
        self.theme = self.add(
            tr("Colours"), choice_box(tr("Colours"), translated(THEMES), recall_text("theme"))
        )
        self.folder = self.add(tr("Look for exports in"), FolderField(watched_folder()))
        self.finish()
        self.name.setFocus()

    def submit(self) -> None:
        values = {
            "shop_name": self.name.text().strip(),
            "address": self.address.text().strip(),
            "phone": self.phone.text().strip(),
            "country": self.country.currentData(),
            "region": self.region.currentData(),
            "model": self.model.currentData(),
            "promotions": self.promotions.currentData(),
        }
        if any(value != getattr(self._settings, name) for name, value in values.items()):
            self._session.apply(edits.set_settings(**values))
        watch(self.folder.folder)
        remember("theme", self.theme.currentData())
        apply_theme(self.theme.currentData())
        if (sign := self.currency.text().strip()) != recall_text("currency"):
            remember("currency", sign)
            use_currency_sign(sign)
            self._session.changed.emit()
        if self.language.currentData() != language():
            self.language_chosen.emit(self.language.currentData())

    def _offer_regions(self) -> None:
        country = self.country.currentData()
        named = dict(sorted(regions(country).items(), key=lambda region: region[1])) if country else {}
        chosen = self._settings.region if country == self._settings.country else ""
        set_choices(self.region, {"": tr("The whole country")} | named, chosen)
        self.region.setEnabled(bool(named))


def _currency_field() -> QLineEdit:
    field = QLineEdit(recall_text("currency"), maxLength=5)
    field.setPlaceholderText(tr("{sign} as on this PC", sign=system_locale().currencySymbol()).strip())
    # With a digit or a decimal mark for a sign, typed amounts would be misread.
    field.setValidator(QRegularExpressionValidator(QRegularExpression(r"([^\d\s.,+-]+\.?)?"), field))
    return field


def language_box() -> QComboBox:
    return choice_box(tr("Language"), languages(), language())


def country_box(chosen: str) -> QComboBox:
    names = {code: country_name(code) or english for code, english in countries().items()}
    in_order = cmp_to_key(QCollator().compare)
    named = dict(sorted(names.items(), key=lambda country: in_order(country[1])))
    box = choice_box(tr("Country"), {"": tr("Not listed")} | named, chosen)
    box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
    return box


def system_country() -> str:
    return QLocale.territoryToCode(system_locale().territory())
