"""A matplotlib canvas in the window's colours, with values on hover."""

import matplotlib
import numpy as np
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
_LEGEND_KEY, _LEGEND_ROW = 30, 18  # pixels for an entry's mark and gap, and for a row
_LEGEND_SLACK = 1.12  # matplotlib may draw in a wider font than Qt measures
_MOST_LEGEND_ROWS, _LEAST_PLOT = 3, 150  # a chart that would be lower keeps its legend to one row


class Canvas(FigureCanvasQTAgg):
    """Margins are fixed, in pixels: an automatic layout would double the time of each drawing."""

    margins = (30, 10, 24)  # top, right, bottom

    def __init__(self, name: str) -> None:
        super().__init__(Figure(dpi=_DPI))
        self.setAccessibleName(name)
        self.setMinimumHeight(110)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        self._left = _LEAST_LEFT
        self._handles: list = []
        self._legend_shape = (0, 0)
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
        """It takes the place of the last one, and more rows where the chart is narrow."""
        self._handles, self._legend_shape, self._legend_ink = handles, (-1, -1), shades.muted
        self._set_margins()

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
        top += _LEGEND_ROW * max(self._arrange_legend() - 1, 0)
        width, height = max(self.width(), 2 * (left + right)), max(self.height(), 2 * (top + bottom))
        self.figure.subplots_adjust(left / width, bottom / height, 1 - right / width, 1 - top / height)

    def _arrange_legend(self) -> int:
        """Gives the number of its rows. The last entries are left out if there is no room for them."""
        widths = [
            _LEGEND_SLACK * self.fontMetrics().horizontalAdvance(each.get_label()) + _LEGEND_KEY
            for each in self._handles
        ]
        most_rows = min(_MOST_LEGEND_ROWS, 1 + max(self.height() - _LEAST_PLOT, 0) // _LEGEND_ROW)
        shapes = (
            np.array_split(widths[:count], -(-count // rows))
            for count in range(len(widths), 0, -1)
            for rows in range(1, most_rows + 1)
        )
        parts = next((shape for shape in shapes if sum(map(max, shape)) <= self.width()), [])
        columns, count = len(parts), sum(map(len, parts))
        if (columns, count) != self._legend_shape:
            self._legend_shape = columns, count
            self.figure.legends.clear()
            if columns:
                self.figure.legend(
                    handles=self._handles[:count],
                    loc="upper left",
                    ncols=columns,
                    frameon=False,
                    labelcolor=self._legend_ink,
                    handlelength=1.2,
                    handletextpad=0.5,
                    columnspacing=1.3,
                    borderaxespad=0.2,
                )
        return len(parts[0]) if parts else 0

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
