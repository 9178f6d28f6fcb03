"""The installer's own texts in each language, as a file that shelfcast.nsi includes."""

from babel import Locale

from forecasting import __version__
from forecasting.i18n import ENGLISH, in_language, languages, tr

_NSIS_NAMES = {"pt": "PortugueseBR"}  # otherwise NSIS calls a language by its English name
_DATA_FOLDER = "{folder}"
_ESCAPES = str.maketrans({"$": "$$", '"': '$\\"', "\n": "$\\n"})


def language_strings() -> str:
    """NSIS follows the language of Windows, and falls back on the first here, which is English."""
    lines = []
    for code in languages():
        name = _NSIS_NAMES.get(code) or Locale.parse(code).get_language_name(ENGLISH)
        lines += [
            f'!if /FileExists "${{NSISDIR}}/Contrib/Language files/{name}.nlf"',
            f'!insertmacro MUI_LANGUAGE "{name}"',
        ]
        with in_language(code):
            lines += [f'LangString {key} 0 "{_quoted(text)}"' for key, text in _texts().items()]
        lines.append("!endif")
    return "\n".join(lines) + "\n"


def _texts() -> dict[str, str]:
    return {
        "Welcome": tr(
            "Shelfcast turns your till's export into an order sheet for each supplier.\n\n"
            "If it is already on this PC, it will be replaced with version {version}. "
            "Your sales, orders and settings are kept.\n\nClick Install to begin.",
            version=__version__,
        ),
        "Ready": tr("Shelfcast is ready. You will find it on the desktop and in the Start menu."),
        "OpenNow": tr("Open Shelfcast now"),
        "Removal": tr(
            "The program will be removed. Your sales, orders and backups stay in {folder}.",
            folder=_DATA_FOLDER,
        ),
        "StillOpen": tr("Shelfcast is open. Close it, then click Retry."),
        "TooOld": tr("Shelfcast needs 64-bit Windows 10 or 11."),
    }


def _quoted(text: str) -> str:
    return text.translate(_ESCAPES).replace(_DATA_FOLDER, "$LOCALAPPDATA\\Shelfcast")
