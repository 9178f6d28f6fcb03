"""A matplotlib canvas in the window's colours, with values on hover."""

import matplotlib
from matplotlib.axes import Axes
from matplotlib.backend_bases import Event, MouseEvent
from matplotlib.backends.backend_qtagg import FigureCanvasQTAgg
from matplotlib.figure import Figure
from PySide6.QtCore import QEvent
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QSizePolicy

from gui.look.colours import Colours, colours
from gui.look.theme import FONT_FAMILIES
from gui.widgets.basics import label

matplotlib.rcParams["text.parse_math"] = False  # "$" is a currency
matplotlib.rcParams.update({"font.size": 9, "font.sans-serif": [*FONT_FAMILIES, "DejaVu Sans"]})
_DPI = 96
_LEAST_LEFT = 40
_LEGEND_ENTRY = 86  # a legend with less room for each entry would be cut off


class Canvas(FigureCanvasQTAgg):
    """Margins are fixed, in pixels: an automatic layout would double the time of each drawing."""

    margins = (30, 10, 24)  # top, right, bottom

    def __init__(self, name: str) -> None:
        super().__init__(Figure(dpi=_DPI))
        self.setAccessibleName(name)
        self.setMinimumHeight(110)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        self._left = _LEAST_LEFT
        self.tip = label(look="tip")
        self.tip.setParent(self)
        self.tip.hide()
        self._shades: Colours | None = None
        self.mpl_connect("motion_notify_event", self._hover)
        self.mpl_connect("figure_leave_event", lambda event: self.tip.hide())

    def dress(self, shades: Colours) -> None:
        """Sets up what only changes with the colours."""

    def plot(self, shades: Colours) -> None:
        """Draws the data on the emptied axes."""

    def describe(self, x: float) -> str:
        return ""

    def redraw(self) -> None:
        shades = colours()
        if shades is not self._shades:
            self._shades = shades
            self.figure.set_facecolor(shades.card)
            self.figure.legends.clear()
            for axes in self.figure.axes:
                _dress_axes(axes, shades)
            self.dress(shades)
        for axes in self.figure.axes:
            for artist in (*axes.collections, *axes.lines, *axes.patches):
                artist.remove()
        self.tip.hide()
        self.plot(shades)
        self.draw_idle()

    def add_legend(self, handles: list, shades: Colours) -> None:
        self.figure.legend(
            handles=handles,
            loc="upper left",
            ncols=len(handles),
            frameon=False,
            labelcolor=shades.muted,
            handlelength=1.2,
            handletextpad=0.5,
            columnspacing=1.3,
            borderaxespad=0.2,
        )

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange and getattr(self, "_shades", None) not in (
            None,
            colours(),
        ):
            self.redraw()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._set_margins()
        super().resizeEvent(event)

    def leave_room_for(self, labels: list[str]) -> None:
        """Of the y axis."""
        self._left = max(*(self.fontMetrics().horizontalAdvance(text) + 14 for text in labels), _LEAST_LEFT)
        self._set_margins()

    def _set_margins(self) -> None:
        left, (top, right, bottom) = self._left, self.margins
        width, height = max(self.width(), 2 * (left + right)), max(self.height(), 2 * (top + bottom))
        self.figure.subplots_adjust(left / width, bottom / height, 1 - right / width, 1 - top / height)
        for legend in self.figure.legends:
            legend.set_visible(self.width() >= _LEGEND_ENTRY * len(legend.get_texts()))

    def _hover(self, event: Event) -> None:
        assert isinstance(event, MouseEvent)
        text = "" if event.xdata is None else self.describe(event.xdata)
        self.tip.setText(text)
        self.tip.adjustSize()
        x = round(event.x / self.devicePixelRatioF())
        left = x + 16 if x + 16 + self.tip.width() < self.width() else x - 16 - self.tip.width()
        self.tip.move(left, min(self.margins[0], self.height() - self.tip.height()))
        self.tip.setVisible(bool(text))


def _dress_axes(axes: Axes, shades: Colours) -> None:
    axes.set_facecolor(shades.card)
    axes.set_axisbelow(True)
    axes.set_autoscale_on(False)
    axes.grid(axis="y", color=shades.line)
    axes.tick_params(length=0, labelcolor=shades.muted, pad=5)
    axes.spines[["left", "top", "right"]].set_visible(False)
    axes.spines["bottom"].set_color(shades.edge)
