"""The light and the dark set of colours."""

from dataclasses import dataclass

from PySide6.QtGui import QGuiApplication


@dataclass(frozen=True)
class Colours:
    page: str
    card: str
    raised: str  # fields and buttons on a card
    line: str
    edge: str
    text: str
    muted: str
    accent: str  # as text and lines
    button: str  # behind white text
    chosen: str
    warning: str
    warning_fill: str
    bad: str
    bad_fill: str
    sidebar: str
    sales: str
    promotion: str


LIGHT = Colours(
    page="#f3f6f6", card="#ffffff", raised="#ffffff", line="#e4eaea", edge="#c6d1d1", text="#172626",
    muted="#5b6c6d", accent="#0b7468", button="#0d7d70", chosen="#dcf1ed", warning="#8f5600",
    warning_fill="#fdf3dc", bad="#b3362b", bad_fill="#fce9e6", sidebar="#12302f", sales="#7e98a8",
    promotion="#f6d88a",
)  # fmt: skip
DARK = Colours(
    page="#141b1c", card="#1c2526", raised="#253031", line="#2b3738", edge="#435354", text="#e6eeed",
    muted="#9aacac", accent="#55cdbd", button="#0f8577", chosen="#1c413e", warning="#f0b95a",
    warning_fill="#382f1a", bad="#f59287", bad_fill="#422523", sidebar="#0c1617", sales="#7893a4",
    promotion="#6b5a26",
)  # fmt: skip


def colours() -> Colours:
    """The set in use."""
    return DARK if QGuiApplication.palette().window().color().lightness() < 128 else LIGHT
