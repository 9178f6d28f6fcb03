"""The menu bar and its shortcuts."""

from collections.abc import Mapping

from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QMenuBar

from gui.widgets.basics import Action

_Key = QKeySequence.StandardKey
_LINE = None
Entry = tuple[str, str, str | QKeySequence.StandardKey] | None  # command, title, shortcut

_FILE: list[Entry] = [
    ("import", "&Import files…", _Key.Open),
    ("import_folder", "Import a &folder…", ""),
    _LINE,
    ("print", "&Print the orders…", _Key.Print),
    ("pdf", "Save the orders as P&DF…", ""),
    ("excel", "Save the orders for &Excel…", _Key.Save),
    _LINE,
    ("save_copy", "Save a &copy of the shop…", ""),
    ("bring_shop", "&Bring a shop from another PC…", ""),
    _LINE,
    ("settings", "&Settings…", "Ctrl+,"),
    ("quit", "E&xit", "Ctrl+Q"),
]
_EDIT: list[Entry] = [
    ("undo", "&Undo", _Key.Undo),
    ("redo", "&Redo", _Key.Redo),
    _LINE,
    ("copy", "&Copy", _Key.Copy),
    ("paste", "&Paste", _Key.Paste),
    ("select_all", "Select &all", _Key.SelectAll),
    ("find", "&Find", _Key.Find),
]
_HELP: list[Entry] = [
    ("guide", "&Guide", "F1"),
    ("demo", "Try the &demo shop", ""),
    ("leave_demo", "&Leave the demo", ""),
    ("about", "&About Shelfcast", ""),
]


def build_menus(
    bar: QMenuBar, commands: Mapping[str, Action], pages: Mapping[str, str]
) -> dict[str, QAction]:
    """Gives the actions by command. A page's key is the command that shows it."""
    view: list[Entry] = [
        (key, title, f"Ctrl+{number}") for number, (key, title) in enumerate(pages.items(), 1)
    ]
    actions = {}
    for name, entries in {"&File": _FILE, "&Edit": _EDIT, "&View": view, "&Help": _HELP}.items():
        menu = bar.addMenu(name)
        for entry in entries:
            if entry is _LINE:
                menu.addSeparator()
                continue
            command, title, keys = entry
            action = actions[command] = menu.addAction(title)
            action.setShortcuts(
                [QKeySequence(keys)] if isinstance(keys, str) else QKeySequence.keyBindings(keys)
            )
            action.triggered.connect(lambda checked=False, command=command: commands[command]())
    return actions
