"""What goes into the program folder beyond PyInstaller's own findings, and what is left out."""

import re
from collections.abc import Callable, Iterable
from pathlib import Path, PurePath

from forecasting.i18n import languages
from installer import ROOT

Entry = tuple[str, str, str]  # PyInstaller's: the name in the folder, the source and the kind

# Reached by the libraries' imports, but only from functions that Shelfcast never calls.
UNUSED_MODULES = (
    *("ssl", "_ssl", "_hashlib", "PySide6.QtNetwork", "PySide6.QtDBus"),
    *("tkinter", "curses", "readline", "pydoc_data", "xmlrpc"),
    *("PIL._avif", "PIL._webp", "PIL._imagingcms", "PIL._imagingft", "PIL._imagingtk", "PIL._imagingmath"),
    *("matplotlib.pyplot", "matplotlib.backends.backend_pdf", "matplotlib.backends.backend_ps"),
    *("fontTools.subset", "fontTools.ttLib"),
    *("scipy.io", "scipy.signal", "scipy.odr", "scipy.datasets", "sklearn.datasets"),
    *("statsmodels.api", "statsmodels.tsa", "statsmodels.nonparametric", "statsmodels.datasets"),
)

_QT_PLUGINS = (
    *("qwindows", "qxcb", "qoffscreen", "qsvg", "qsvgicon"),
    *("cupsprintersupport", "composeplatforminputcontextplugin"),
)
_LANGUAGES = "|".join(sorted({code.partition("_")[0] for code in languages()}))
_UNUSED_FILES = re.compile(
    "|".join(
        (
            rf"PySide6/(Qt/)?plugins/[^/]+/(?!(lib)?({'|'.join(_QT_PLUGINS)})\.)",
            rf"PySide6/(Qt/)?translations/(?!qtbase_({_LANGUAGES})[_.])",
            r"holidays/locale/(?!en_US/)",
            rf"babel/locale-data/(?!(root|{_LANGUAGES})[_.])",
            r"matplotlib/mpl-data/(sample_data|plot_directive|fonts/afm|fonts/pdfcorefonts)/",
            r"matplotlib/mpl-data/fonts/ttf/(STIX|cm|DejaVuSerif|DejaVuSansMono|\w+-\w*Oblique)",
            r"(scipy|sklearn|statsmodels)/(.*/)?(tests|datasets)/",
            r"rapidfuzz/.*_x86_64_v3\.",  # second copies for newer processors; it falls back on the first
            r"(ucrtbase|api-ms-win-.*)\.dll",  # part of Windows 10
            r".*\.(pyi|pyx|pxd|pxi|tp|lib|a|c|h|cpp|build)$",
        )
    )
)
# Libraries in these places are only ever loaded because another file links to them.
_LINKED_ONLY = re.compile(r"(PySide6/(Qt/lib/)?|\w+\.libs/)[^/]+$")


def own_modules() -> list[str]:
    """All of them, since models and studies are imported by name."""
    paths = (
        path for package in ("forecasting", "gui", "resources") for path in (ROOT / package).rglob("*.py")
    )
    return sorted(
        ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__") for path in paths
    )


def own_files() -> list[tuple[str, str]]:
    """Each data file in resources/, with its folder."""
    paths = (path for path in (ROOT / "resources").rglob("*.*") if path.suffix not in (".py", ".pyc"))
    return [(str(path), str(path.parent.relative_to(ROOT))) for path in paths]


def trim(entries: Iterable[Entry], links_of: Callable[[str], Iterable[str]]) -> list[Entry]:
    """Drop unused files, then the libraries that only those needed. `links_of` names a binary's libraries."""
    kept = [entry for entry in entries if not _UNUSED_FILES.match(_posix(entry[0]))]
    spare = {entry for entry in kept if entry[2] == "BINARY" and _LINKED_ONLY.match(_posix(entry[0]))}
    needed = {entry for entry in kept if entry[2] in ("BINARY", "EXTENSION")} - spare
    while needed:
        linked = {name.lower() for entry in needed for name in links_of(entry[1])}
        needed = {entry for entry in spare if Path(entry[0]).name.lower() in linked}
        spare -= needed
    kept = [entry for entry in kept if entry not in spare]
    names = {entry[0] for entry in kept}
    return [entry for entry in kept if entry[2] != "SYMLINK" or entry[1] in names]


def _posix(name: str) -> str:
    return PurePath(name).as_posix()
