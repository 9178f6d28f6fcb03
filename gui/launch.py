"""Start the application. Nothing heavy is imported before the window is on the screen."""

import argparse
import os
import sys
from pathlib import Path

from PySide6.QtWidgets import QApplication

from forecasting.cli.arguments import add_language_option
from forecasting.files import provide_streams
from forecasting.places import data_folder
from gui.dialogs.messages import show_error
from gui.formats import use_currency_sign
from gui.language import chosen_language, use_language
from gui.look.icons import app_icon
from gui.look.theme import apply_theme
from gui.preferences import recall_text
from gui.single_instance import SingleInstance
from gui.window import Window

_THREAD_TURN_SECONDS = 0.001  # how long the GUI thread waits for a worker to give up the interpreter


def open_window(arguments: list[str]) -> int:
    provide_streams()
    options = _parse(arguments)
    app = QApplication.instance() or QApplication(["Shelfcast"])
    instance = SingleInstance(data_folder())
    if not instance.claim(_spelled_in_full(options)):
        return 0
    prepare_application()
    use_language(options.language or chosen_language())
    window = Window(options.shop, options.demo, files=options.files)
    sys.excepthook = lambda kind, error, trace: show_error(QApplication.activeModalWidget() or window, error)
    instance.called.connect(lambda again: _answer(window, _parse(again)))
    if folder := os.environ.get("SHELFCAST_SMOKE_TEST"):
        from gui.smoke_test import SmokeTest

        SmokeTest(window, Path(folder))
    window.show()
    try:
        return app.exec()
    finally:
        instance.release()


def prepare_application() -> None:
    sys.setswitchinterval(_THREAD_TURN_SECONDS)
    QApplication.setApplicationName("Shelfcast")
    QApplication.setWindowIcon(app_icon())
    use_currency_sign(recall_text("currency"))
    _follow_theme()
    QApplication.styleHints().colorSchemeChanged.connect(_follow_theme)


def _answer(window: Window, again: argparse.Namespace) -> None:
    window.come_forward(again.shop, again.demo, again.files)


def _follow_theme() -> None:
    apply_theme(recall_text("theme", "system"))


def _parse(arguments: list[str]) -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="shelfcast", description="Open the window.")
    add_language_option(parser, "")
    which = parser.add_mutually_exclusive_group()
    which.add_argument("--demo", action="store_true", help="open the simulated demo shop")
    which.add_argument("--shop", type=lambda text: Path(text).absolute(), help="open this shop file")
    parser.add_argument(
        "files", nargs="*", type=lambda text: Path(text).absolute(), help="offer to import these"
    )
    return parser.parse_args(arguments)


def _spelled_in_full(options: argparse.Namespace) -> list[str]:
    """For a window that was started in another folder."""
    which = ["--shop", str(options.shop)] if options.shop else ["--demo"] * options.demo
    return [*which, *map(str, options.files)]
