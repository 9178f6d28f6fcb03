"""The menu bar and its shortcuts."""

from collections.abc import Mapping

from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QMenuBar

from forecasting.i18n import tr, tr_later
from gui.widgets.basics import Action

_Key = QKeySequence.StandardKey
_LINE = None
Entry = tuple[str, str, str | QKeySequence.StandardKey] | None  # command, title, shortcut

_FILE: list[Entry] = [
    ("import", tr_later("&Import files…"), _Key.Open),
    ("import_folder", tr_later("Import a &folder…"), ""),
    _LINE,
    ("print", tr_later("&Print the orders…"), _Key.Print),
    ("pdf", tr_later("Save the orders as P&DF…"), ""),
    ("excel", tr_later("Save the orders for &Excel…"), _Key.Save),
    _LINE,
    ("save_copy", tr_later("Save a &copy of the shop…"), ""),
    ("bring_shop", tr_later("&Bring a shop from another PC…"), ""),
    _LINE,
    ("facts", tr_later("&Questions for a better order…"), ""),
    ("settings", tr_later("&Settings…"), "Ctrl+,"),
    ("quit", tr_later("E&xit"), "Ctrl+Q"),
]
_EDIT: list[Entry] = [
    ("undo", tr_later("&Undo"), _Key.Undo),
    ("redo", tr_later("&Redo"), _Key.Redo),
    _LINE,
    ("copy", tr_later("&Copy"), _Key.Copy),
    ("paste", tr_later("&Paste"), _Key.Paste),
    ("select_all", tr_later("Select &all"), _Key.SelectAll),
    ("find", tr_later("&Find"), _Key.Find),
    _LINE,
    ("waste", tr_later("Record &waste…"), "Ctrl+W"),
]
_HELP: list[Entry] = [
    ("guide", tr_later("&Guide"), "F1"),
    ("demo", tr_later("Try the &demo shop"), ""),
    ("leave_demo", tr_later("&Leave the demo"), ""),
    ("about", tr_later("&About Shelfcast"), ""),
]


def build_menus(
    bar: QMenuBar, commands: Mapping[str, Action], pages: Mapping[str, str]
) -> dict[str, QAction]:
    """Gives the actions by command. A page's key is the command that shows it."""
    view: list[Entry] = [
        (key, title, f"Ctrl+{number}") for number, (key, title) in enumerate(pages.items(), 1)
    ]
    actions = {}
    for name, entries in {
        tr("&File"): _FILE,
        tr("&Edit"): _EDIT,
        tr("&View"): view,
        tr("&Help"): _HELP,
    }.items():
        menu = bar.addMenu(name)
        for entry in entries:
            if entry is _LINE:
                menu.addSeparator()
                continue
            command, title, keys = entry
            action = actions[command] = menu.addAction(tr(title))
            action.setShortcuts(
                [QKeySequence(keys)] if isinstance(keys, str) else QKeySequence.keyBindings(keys)
            )
            action.triggered.connect(lambda checked=False, command=command: commands[command]())
    return actions
