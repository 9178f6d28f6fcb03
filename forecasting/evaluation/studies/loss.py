"""Gogolev and Ozhegov's comparison: four families under absolute loss and under the newsvendor's."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from forecasting.array_types import Flags, Floats, Indices
from forecasting.demand import build_history
from forecasting.evaluation import last_week as rule_of_thumb
from forecasting.evaluation.backtest import of_some_items
from forecasting.evaluation.comparing import STUDIES
from forecasting.evaluation.known_ahead import known_ahead_note, without_hindsight
from forecasting.evaluation.margins import find_margins
from forecasting.evaluation.measures import best_level, economic_effect, mape, mqe
from forecasting.evaluation.results import Comparison, StudyTable
from forecasting.i18n import tr, tr_later
from forecasting.i18n.formats import full_date
from forecasting.models.published.newsvendor import boosting, forest, linear, svr
from forecasting.models.published.newsvendor.family import QuantilePredictors
from forecasting.models.published.quantiles import at_level
from forecasting.models.published.shared.columns import same_weekday
from forecasting.models.published.shared.direct import Encoder
from forecasting.models.published.shared.rows import RowPanel
from forecasting.ordering.costs import THINNEST_MARGIN
from forecasting.progress import Progress
from forecasting.shop.records import Records

_FAMILIES = (linear.FAMILY, svr.FAMILY, forest.FAMILY, boosting.FAMILY)
_ROWS = 150_000
_COST_SHARE = 1 / 3  # at a half, the best order is the median, and the two losses would be the same
_ABSOLUTE, _QUANTILE = tr_later("absolute"), tr_later("quantile")
_EFFECT = tr_later("Economic effect")
# Mean order, MAPE, MQE and economic effect, in the order of the table's rows.
_PAPER = np.array([
    (2.76, 0.203, 0.27, 0),
    (2.71, 0.1674, 0.23, 180_499), (2.97, 0.1773, 0.19, 330_900),
    (2.77, 0.1693, 0.22, 224_569), (2.94, 0.1780, 0.20, 304_836),
    (2.68, 0.1515, 0.21, 238_120), (2.83, 0.1523, 0.18, 376_205),
    (2.68, 0.1513, 0.21, 266_477), (2.90, 0.1570, 0.18, 408_509),
    (2.71, 0, 0, 1_244_064),
])  # fmt: skip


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

    def score(self, model: str, loss: str, order: Floats, paper: Floats) -> dict[str, object]:
        order, last_week = (np.where(self.weighed, units, units.round()) for units in (order, self.last_week))
        effect = economic_effect(self.demand, order, last_week, self.price, self.cost, self.days)
        return {
            tr_later("Model"): tr(model),
            tr_later("Loss"): loss and tr(loss),
            "MAPE": mape(self.demand, order, self.item),
            "MQE": mqe(self.demand, order, self.price, self.cost),
            _EFFECT: effect,
            tr_later("Paper: MQE"): paper[2],
            tr_later("Paper: effect (roubles)"): paper[3],
            tr_later("Paper: MAPE"): paper[1],
            tr_later("Mean prediction"): order.mean(dtype=float),
            tr_later("Paper: mean prediction"): paper[0],
        }


def run(records: Records, progress: Progress) -> Comparison:
    history = without_hindsight(records, build_history(records, progress.part(0, 0)))
    panel, margins = RowPanel(history), find_margins(records, history, _COST_SHARE)
    rows = panel.sample(_ROWS, evenly=True)
    in_test = rows.latest(0.2)
    earlier, tested = rows[~in_test], panel.all_from(rows.period[in_test].min())
    tested = of_some_items(tested, len(np.unique(tested.item)) * _ROWS // len(tested))
    encoder, sample = Encoder.fit(QuantilePredictors.of(panel, tested.period.min()), panel, earlier)
    in_training = earlier.latest(0.5)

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
    wanted = {_ABSOLUTE: np.full(len(tested), 0.5), _QUANTILE: best_level(test.price, test.cost)}
    trials = [(family, loss) for family in _FAMILIES for loss in wanted]
    orders = [(rule_of_thumb.TITLE, "", test.last_week)]
    for done, (family, loss) in enumerate(trials):
        part = progress.part(done / len(trials), (done + 1) / len(trials))
        levels = tuple(np.unique(np.quantile(wanted[loss], (0.02, 0.5, 0.98)).clip(0.05, 0.95).round(2)))
        setting = family.tune(sample[~in_training], np.median(levels), part.part(0, 0.4))
        quantiles = family.learn(sample[in_training], levels, setting, part.part(0.4, 0.8))
        fitted = encoder.apply(quantiles, panel, tested, part.part(0.8, 1))
        orders.append(
            (family.name, loss, at_level(fitted.T, levels, wanted[loss].clip(levels[0], levels[-1])))
        )
    orders.append((tr_later("Perfect foresight"), "", test.demand))

    table = StudyTable(
        tr_later("Accuracy and profit under each loss"),
        tr(
            "MAPE is the error as a share of sales, and MQE the money lost per item and period. The economic "
            "effect is the profit per month above ordering what sold a week before."
        ),
        pd.DataFrame(test.score(*order, paper) for order, paper in zip(orders, _PAPER, strict=True)),
        rough=(_EFFECT,),
    )
    method = tr(
        "Items tested, one period ahead, from {day}: {items}. As in the paper, all that is not sold in its "
        "period counts as thrown away, so the money is real only for perishables.",
        day=full_date(panel.dates[tested.period.min()]),
        items=len(np.unique(tested.item)),
    )
    return Comparison(STUDIES["loss"], (table,), (method, known_ahead_note(), *margins.assumptions))
