"""Choose the past questions that the pooled models learn from."""

import numpy as np

from forecasting.array_types import Floats
from forecasting.models.pooled.baseline import Questions
from forecasting.models.pooled.timeline import Timeline, fading_rate

_RECENCY_HALF_LIFE_DAYS = 450
_MOST_LESSONS_PER_CELL = 3
# Of the eight weeks ahead, by periods in a week. Orders rest mostly on the first ones.
_SHARE_BY_WEEK = {7: (72, 14, 5, 3, 2, 2, 1, 1), 1: (32, 28, 22, 7, 4, 3, 2, 2)}


def draw_lessons(line: Timeline, truth: Floats, before: int, count: int) -> Questions:
    """Up to `count` questions answered before period `before`: more of recent ones and of big sellers.

    The chance of being drawn rests only on what was known at the origin. Were it to depend on later
    sales, rises would be over-represented and every forecast would come out too high.
    """
    random = np.random.default_rng(0)
    level = fading_rate(line.units[: before - 1], line.known[: before - 1], line.periods(28))
    age = np.arange(len(level), 0, -1, dtype=np.float32)[:, None]
    chance = (
        np.sqrt(level) * (level > 1e-3) * 0.5 ** (age / np.float32(line.periods(_RECENCY_HALF_LIFE_DAYS)))
    )
    count = min(count, _MOST_LESSONS_PER_CELL * int(np.count_nonzero(chance)))
    running = chance.ravel().astype(float).cumsum()
    last_known, item = np.divmod(
        np.searchsorted(running, (np.arange(count) + 0.5) / max(count, 1) * running[-1:].sum()),
        level.shape[1],
    )
    shares = np.repeat(_SHARE_BY_WEEK[line.week], line.week)
    lead = random.choice(len(shares), count, p=shares / shares.sum())
    target = last_known + 1 + lead
    answered = (target < before) & ~np.isnan(truth[item, np.minimum(target, before - 1)])
    return Questions(item[answered], last_known[answered] + 1, lead[answered])
