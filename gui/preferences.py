"""What the window remembers about itself, in an INI file in the data folder."""

from PySide6.QtCore import QByteArray, QSettings

from forecasting.places import data_folder


def remember(key: str, value: str | QByteArray) -> None:
    _settings().setValue(key, value)


def recall_text(key: str, default: str = "") -> str:
    value = _settings().value(key)
    return value if isinstance(value, str) else default


def recall_bytes(key: str) -> QByteArray:
    value = _settings().value(key)
    return value if isinstance(value, QByteArray) else QByteArray()


def _settings() -> QSettings:
    return QSettings(str(data_folder() / "window.ini"), QSettings.Format.IniFormat)
