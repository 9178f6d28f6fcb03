"""Gogolev and Ozhegov's comparison: four families under absolute loss and under the newsvendor's."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from forecasting.array_types import Flags, Floats, Indices
from forecasting.demand import build_history
from forecasting.evaluation.backtest import of_some_items, without_hindsight
from forecasting.evaluation.margins import find_margins
from forecasting.evaluation.measures import best_level, economic_effect, mape, mqe
from forecasting.evaluation.results import Findings, Table
from forecasting.models.published.newsvendor import boosting, forest, linear, svr
from forecasting.models.published.newsvendor.family import QuantilePredictors
from forecasting.models.published.shared.columns import same_weekday
from forecasting.models.published.shared.direct import Encoder
from forecasting.models.published.shared.rows import RowPanel
from forecasting.ordering.costs import THINNEST_MARGIN
from forecasting.progress import Progress
from forecasting.shop.records import Records

_FAMILIES = (linear.FAMILY, svr.FAMILY, forest.FAMILY, boosting.FAMILY)
_ROWS = 150_000
_COST_SHARE = 1 / 3  # at a half, the best order is the median, and the two losses would be the same
_BASELINE, _FORESIGHT = "Same as last week", "Perfect foresight"
_PAPER = {
    (_BASELINE, ""): (0.27, 0),
    (boosting.FAMILY.name, "absolute"): (0.21, 266_000),
    (boosting.FAMILY.name, "quantile"): (0.18, 409_000),
}


@dataclass(frozen=True)
class _Test:
    """One entry per test row."""

    item: Indices
    demand: Floats
    last_week: Floats
    price: Floats
    cost: Floats
    weighed: Flags
    days: int

    def score(self, model: str, loss: str, order: Floats) -> dict[str, object]:
        order, last_week = (np.where(self.weighed, units, units.round()) for units in (order, self.last_week))
        paper = _PAPER.get((model, loss), (np.nan, np.nan))
        return {
            "Model": model,
            "Loss": loss,
            "MAPE": mape(self.demand, order, self.item),
            "MQE": mqe(self.demand, order, self.price, self.cost),
            "Economic effect": economic_effect(
                self.demand, order, last_week, self.price, self.cost, self.days
            ),
            "Paper: MQE": paper[0],
            "Paper: effect (roubles)": paper[1],
        }


def run(records: Records, progress: Progress) -> Findings:
    history = without_hindsight(build_history(records, progress.part(0, 0)))
    panel, margins = RowPanel(history), find_margins(records, history, _COST_SHARE)
    rows = panel.sample(_ROWS, evenly=True)
    in_test = rows.latest(0.2)
    earlier, tested = rows[~in_test], panel.all_from(rows.period[in_test].min())
    tested = of_some_items(tested, len(np.unique(tested.item)) * _ROWS // len(tested))
    encoder, sample = Encoder.fit(QuantilePredictors.of(panel, tested.period.min()), panel, earlier)
    in_training = earlier.latest(0.5)
    tuning, judging = sample[~in_training], earlier[~in_training].latest(0.3)

    price = margins.price[tested.item]
    test = _Test(
        item=tested.item,
        demand=panel.actual(tested),
        last_week=same_weekday(panel, tested, 1, panel.level(tested)),
        price=price,
        cost=np.minimum(margins.cost[tested.item], price * (1 - THINNEST_MARGIN)),
        weighed=history.items.weighed.to_numpy()[tested.item],
        days=int(np.ptp(tested.period) + 1) * history.step_days,
    )
    wanted = {"absolute": np.full(len(tested), 0.5), "quantile": best_level(test.price, test.cost)}
    trials = [(family, loss) for family in _FAMILIES for loss in wanted]
    scores = [test.score(_BASELINE, "", test.last_week)]
    for done, (family, loss) in enumerate(trials):
        part = progress.part(done / len(trials), (done + 1) / len(trials))
        levels = tuple(np.unique(np.quantile(wanted[loss], (0.02, 0.5, 0.98)).clip(0.05, 0.95).round(2)))
        setting = family.tune(tuning[~judging], tuning[judging], np.median(levels), part.part(0, 0.3))
        quantiles = family.learn(sample[in_training], levels, setting, part.part(0.3, 0.8))
        orders = encoder.apply(quantiles, panel, tested, part.part(0.8, 1))
        scores.append(test.score(family.name, loss, _at_own_level(orders, levels, wanted[loss])))
    scores.append(test.score(_FORESIGHT, "", test.demand))

    table = Table(
        "Accuracy and profit under each loss",
        "MAPE is the error as a share of sales, and MQE the money lost per item and period. The "
        "economic effect is the profit per month above ordering what sold a week before.",
        pd.DataFrame(scores),
    )
    method = (
        f"Tested one period ahead on {len(np.unique(tested.item)):,} items from "
        f"{panel.dates[tested.period.min()]:%Y-%m-%d}, leaving out sold-out days. As in the paper, all that "
        "is not sold in its period counts as thrown away, so the money is real only for perishables."
    )
    return (table,), (method, *margins.assumptions)


def _at_own_level(orders: Floats, levels: tuple[float, ...], wanted: Floats) -> Floats:
    """Each row's own quantile, from those fitted on either side of it. `orders` is levels x rows."""
    shares = np.array([np.interp(wanted, levels, unit) for unit in np.eye(len(levels))])
    return (shares * orders).sum(axis=0)
