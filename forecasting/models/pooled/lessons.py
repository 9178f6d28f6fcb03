"""Choose the past questions that the pooled models learn from."""

import numpy as np

from forecasting.demand.history import Floats
from forecasting.models.pooled.features import Questions
from forecasting.models.pooled.timeline import Timeline, fading_rate

LONGEST_LEAD_WEEKS = 8
_RECENCY_HALF_LIFE_DAYS = 450


def draw_lessons(line: Timeline, truth: Floats, before: int, count: int, seed: int) -> Questions:
    """Up to `count` questions answered before period `before`: more of recent ones and of big sellers."""
    random = np.random.default_rng(seed)
    level = fading_rate(line.units[:before], line.known[:before], line.periods(28))
    age = np.arange(before, 0, -1, dtype=np.float32)[:, None]
    chance = np.sqrt(level[:-1]) * 0.5 ** (age[1:] / np.float32(line.periods(_RECENCY_HALF_LIFE_DAYS)))
    chance *= ~np.isnan(truth[:, 1:before].T) & (level[:-1] > 1e-3)
    count = min(count, 4 * np.count_nonzero(chance))
    running = chance.ravel().cumsum(dtype=float)
    cells = np.searchsorted(
        running, (np.arange(count) + random.random()) / max(count, 1) * running[-1:].sum()
    )
    target, item = np.divmod(cells, level.shape[1])
    target += 1
    weeks = np.arange(LONGEST_LEAD_WEEKS * line.week) // line.week
    lead_chance = 1 / (weeks + 1) ** (1.8 if line.week > 1 else 1.2)
    lead = random.choice(len(weeks), count, p=lead_chance / lead_chance.sum())
    origin = target - lead
    usable = (origin >= 1) & (level[np.maximum(origin - 1, 0), item] > 1e-3)
    return Questions(item[usable], origin[usable], lead[usable])
