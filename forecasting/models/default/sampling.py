"""Choose the training rows of the pooled learners."""

import numpy as np

from forecasting.array_types import Floats
from forecasting.models.features.baseline import Queries
from forecasting.models.features.panel import DemandPanel
from forecasting.models.features.smoothing import ewm_rate

_RECENCY_HALF_LIFE_DAYS = 450
_LONGEST_SILENCE_DAYS = 35
_MOST_ROWS_PER_CELL = 3
_ROWS_PER_SALE, _ROW_LIMITS = 1.3, (12_000, 100_000)  # a sale is an item and period with any
# Of the eight weeks ahead, by periods in a week. Orders rest mostly on the first ones.
_SHARE_BY_WEEK = {7: (72, 14, 5, 3, 2, 2, 1, 1), 1: (32, 28, 22, 7, 4, 3, 2, 2)}


def draw_training_rows(panel: DemandPanel, targets: Floats, most: int) -> tuple[Queries, Floats]:
    """As many as the shop's sales can bear, up to `most`: more of recent ones and of big sellers.

    The chance of being drawn rests only on what was known at the origin. Were it to depend on later
    sales, rises would be over-represented and every forecast would come out too high.
    """
    random, before = np.random.default_rng(0), panel.past
    chance = _chances(panel)
    borne = np.clip(_ROWS_PER_SALE * np.count_nonzero(panel.units), *_ROW_LIMITS)
    count = min(most, int(borne), _MOST_ROWS_PER_CELL * int(np.count_nonzero(chance)))
    running = chance.T.astype(float, order="C").ravel()
    np.cumsum(running, out=running)
    drawn = np.searchsorted(running, (np.arange(count) + 0.5) / max(count, 1) * running[-1:].sum())
    last_known, item = np.divmod(drawn, len(chance))
    shares = np.repeat(_SHARE_BY_WEEK[panel.week], panel.week)
    lead = random.choice(len(shares), count, p=shares / shares.sum())
    target = last_known + 1 + lead
    inside = target < before
    item, last_known, lead, target = (values[inside] for values in (item, last_known, lead, target))
    # A silence that had begun by the origin is learned as it went on. Any later one was a lack of stock.
    absent = panel.known[item, target] > panel.observed[item, target]
    units = np.where(absent & (panel.last_sale[item, target] < last_known), 0, targets[item, target])
    usable = ~np.isnan(units)
    return Queries(item[usable], last_known[usable] + 1, lead[usable]), units[usable]


def _chances(panel: DemandPanel) -> Floats:
    """Items x last known periods. Worked out in place, since a chain's arrays are large."""
    level = ewm_rate(panel.units[:, :-1], panel.known[:, :-1], panel.periods(28))
    periods = np.arange(level.shape[1], dtype=np.int32)
    long_silent = periods - panel.last_sale[:, :-1] > panel.periods(_LONGEST_SILENCE_DAYS)
    level *= (level > 1e-3) & ~(long_silent & (panel.observed[:, :-1] == 0))
    age = (len(periods) - periods).astype(np.float32)
    chance = np.sqrt(level, out=level)
    chance *= 0.5 ** (age / np.float32(panel.periods(_RECENCY_HALF_LIFE_DAYS)))
    return chance
