from PySide6.QtGui import QFont
from PySide6.QtWidgets import QTableView

from gui.look.theme import apply_theme


def test_tables_are_not_left_with_a_smaller_system_font(qapp):
    apply_theme("dark")
    qapp.setFont(QFont("Tahoma", 8), "QAbstractItemView")  # as Windows does
    apply_theme("light")
    assert QTableView().font().pointSize() == qapp.font().pointSize() >= 10
