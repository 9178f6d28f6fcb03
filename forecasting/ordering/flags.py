"""The reasons for which a line may need a look."""

from enum import IntEnum

from forecasting.i18n import tr, tr_later


class Flag(IntEnum):
    """The bits of a line's `flags`. Dismissals store them, so a value never changes its meaning."""

    RUNS_OUT = 1
    WASTE = 2
    UNUSUAL = 4
    RECOUNT = 8
    NEW = 16
    PROMOTION = 32
    NO_MARGIN = 64
    LATE = 128
    ROUNDED_AWAY = 256
    SHORT_LIFE = 512
    OLD_EDIT = 1024
    STOPPED = 2048
    LONG_OUT = 4096
    SEASON_STARTS = 8192
    SEASON_MAY_START = 16384
    SEASON_ENDS = 32768

    @property
    def label(self) -> str:
        return tr(_LABELS[self])

    @property
    def quiet_days(self) -> int:
        """How long a dismissal holds: through this order, or for a season if the cause is a standing one."""
        return 91 if self in _STANDING else 6


_LABELS = {
    Flag.RECOUNT: tr_later("Recount the stock"),
    Flag.LATE: tr_later("Delivery is late"),
    Flag.RUNS_OUT: tr_later("Will run out"),
    Flag.STOPPED: tr_later("Stopped selling: sold out?"),
    Flag.LONG_OUT: tr_later("Out, dropped or replaced?"),
    Flag.SEASON_STARTS: tr_later("Season starts"),
    Flag.SEASON_MAY_START: tr_later("Coming into season?"),
    Flag.SEASON_ENDS: tr_later("Season ends"),
    Flag.NO_MARGIN: tr_later("Cost is at or above price"),
    Flag.ROUNDED_AWAY: tr_later("Pack is too big"),
    Flag.WASTE: tr_later("Likely waste"),
    Flag.SHORT_LIFE: tr_later("Will not keep"),
    Flag.OLD_EDIT: tr_later("Your old figure"),
    Flag.UNUSUAL: tr_later("Unusual quantity"),
    Flag.PROMOTION: tr_later("Promotion ahead"),
    Flag.NEW: tr_later("New item"),
}
_STANDING = (
    Flag.NO_MARGIN,
    Flag.ROUNDED_AWAY,
    Flag.SHORT_LIFE,
    Flag.NEW,
    Flag.LONG_OUT,
    Flag.SEASON_MAY_START,
)
