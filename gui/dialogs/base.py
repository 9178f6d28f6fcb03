"""What all dialogs share. They are opened with `open()`, so no second event loop runs."""

from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import QDialog, QPushButton, QWidget

from forecasting.i18n import tr
from gui.widgets.basics import LOW_WINDOW, STRETCH, Part, button, column, label, row


class Dialog(QDialog):
    def __init__(self, parent: QWidget, title: str, accept_text: str, reject_text: str | None = None) -> None:
        """With an empty `reject_text`, there is one button."""
        reject_text = tr("Cancel") if reject_text is None else reject_text
        super().__init__(parent.window())
        self.room: QSize = getattr(parent.window(), "room", parent.window().size())  # the main window's
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setWindowTitle("Shelfcast")
        self.setAccessibleName(title)
        self.heading = label(title, "title", wrap=True)
        self.accept_button: QPushButton = button(accept_text, self.confirm, "primary")
        self.accept_button.setDefault(True)
        self.reject_button: QPushButton = button(reject_text, self.reject)
        if not reject_text:
            self.reject_button.hide()

    def lay_out(
        self, *parts: Part, grow: Part = None, foot: tuple[Part, ...] = (), others: tuple[Part, ...] = ()
    ) -> None:
        """The heading, the parts, and the buttons with `foot` to their left and `others` among them."""
        buttons = row(*foot, STRETCH, self.accept_button, *others, self.reject_button)
        is_low = self.room.height() < LOW_WINDOW
        self.setLayout(
            column(
                self.heading,
                *parts,
                buttons,
                spacing=8 if is_low else 12,
                margin=12 if is_low else 20,
                grow=grow,
            )
        )

    def fit(self, width: int, height: int | None = None) -> None:
        """That size, or with no height as high as it needs, but never larger than the window."""
        width = min(max(width, self.minimumSizeHint().width()), self.room.width())
        height = height or max(self.heightForWidth(width), self.minimumSizeHint().height())
        self.resize(width, min(height, self.room.height() - 20))

    def confirm(self) -> None:
        self.accept()
