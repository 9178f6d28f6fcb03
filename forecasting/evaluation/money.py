"""What our orders would have earned in recent weeks, against two rules of thumb."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from forecasting.array_types import Flags, Floats
from forecasting.demand import History, Outlook, Status, build_history, build_outlook
from forecasting.demand.arrays import ratio
from forecasting.evaluation import last_week
from forecasting.evaluation.backtest import Past, no_foresight_note, quietly, really_seen, recent_past
from forecasting.evaluation.headline import Outcome, write_headline
from forecasting.evaluation.margins import Margins, find_margins
from forecasting.evaluation.measures import is_clear_gain
from forecasting.evaluation.sell_outs import lost_sales
from forecasting.evaluation.shelf import PlayedShelf
from forecasting.i18n import tr, tr_later
from forecasting.i18n.formats import number, percent
from forecasting.inventory import NEVER
from forecasting.models import Forecast, forecast_demand
from forecasting.models.interface import TooLittleData
from forecasting.models.run import forecast_with
from forecasting.ordering import days_needed, plan_orders, tune_buffer
from forecasting.ordering.costs import USUAL_SERVICE_LEVEL, WEEKLY_HOLDING_SHARE
from forecasting.ordering.schedule import Rhythm
from forecasting.progress import SILENT, Progress
from forecasting.shop.records import Records

POLICIES = {"ours": "Shelfcast", "last_week": last_week.TITLE, "moving_average": tr_later("Moving average")}
_TOTALS = ["earned", "margin", "waste", "holding", "units_sold", "units_missed", "units_wasted"]
_WEEKS = 6
_IMPLIED_HOLDING_SHARE = 1 / USUAL_SERVICE_LEVEL - 1  # of the margin: the cost at which that level is best


@dataclass(frozen=True)
class MoneyReport:
    """With too little history, `weekly` and `totals` are empty, and the `summary` says why."""

    summary: str  # the outcome, and what it rests on
    weekly: pd.DataFrame  # `week` (its first day), and what each of POLICIES earned
    totals: pd.DataFrame  # indexed by POLICIES: earned = margin - waste - holding; units_sold/missed/wasted
    lost_sales: pd.DataFrame  # see `lost_sales`
    in_money: bool  # False if no price is known, and each unit counts as 1
    assumptions: tuple[str, ...]


def money_report(
    records: Records,
    progress: Progress = SILENT,
    weeks: int = _WEEKS,
    spell: Callable[[int], str] = number,
) -> MoneyReport:
    """`spell` writes the amounts of money in the summary."""
    progress.report(0, tr("Trying orders on past weeks"))
    history = build_history(records, quietly(progress.part(0, 0.02)))
    lost, margins = lost_sales(records, history), find_margins(records, history)
    try:
        past = recent_past(records, weeks, quietly(progress.part(0.02, 0.05)))
        replay = _Replay(past, find_margins(past.records, past.outcome))
        replay.play(progress.part(0.05, 1))
    except TooLittleData as reason:
        weekly, totals = pd.DataFrame(columns=["week", *POLICIES]), pd.DataFrame(columns=_TOTALS)
        return MoneyReport(str(reason), weekly, totals, lost, margins.in_money, margins.assumptions)
    accounts = {policy: replay.accounts(policy) for policy in POLICIES}
    weekly = pd.DataFrame({policy: table.earned for policy, table in accounts.items()}).reset_index()
    totals = pd.DataFrame({policy: table.sum() for policy, table in accounts.items()}).T.round(2)
    summary = write_headline(replay.outcome(str(totals.earned.drop("ours").idxmax())), spell)
    return MoneyReport(summary, weekly, totals, lost, margins.in_money, replay.assumptions())


class _Replay:
    """Each week, forecast from what was known then; each day, order what is due and sell."""

    def __init__(self, past: Past, margins: Margins) -> None:
        self._past, self._margins = past, margins
        outcome, terms, start = past.outcome, margins.terms, past.origins[0]
        self._rhythm = Rhythm(terms, start)
        self._next_order = self._rhythm.on_or_after(np.zeros(len(terms), int))
        days = np.arange(7 * len(past.origins))
        life = terms["shelf_life_days"].fillna(NEVER).to_numpy().astype(int)
        self._shelves = {policy: PlayedShelf(outcome.items, life, start, len(days)) for policy in POLICIES}

        seen = really_seen(outcome)
        self._demand = (
            self._by_day(np.nan_to_num(np.where(seen, outcome.sales, outcome.demand))) / outcome.step_days
        )
        delivered = days >= (self._next_order + terms["lead_days"].to_numpy())[:, None]
        self._counted = delivered & ~(terms["do_not_order"].to_numpy() > 0)[:, None]
        # Leaving sold-out days out would drop the busy ones, and reward whoever orders least.
        self._estimated = self._counted & self._by_day(outcome.status == Status.SOLD_OUT)
        known = seen | np.isin(outcome.status, (Status.CLOSED, Status.NOT_LISTED))
        self._scored: Flags = self._counted & (self._by_day(known) | self._estimated)
        if not (self._demand * self._scored).any():
            raise TooLittleData(tr("The last weeks have no daily or weekly sales to test on."))

    def play(self, progress: Progress) -> None:
        past, buffer = self._past, None
        for week, origin in enumerate(past.origins):
            part = progress.part(week / len(past.origins), (week + 1) / len(past.origins))
            part.report(
                0, tr("Trying orders on week {week} of {weeks}", week=week + 1, weeks=len(past.origins))
            )
            quiet = quietly(part)
            history = past.known_at(origin, quiet)
            if history is None:
                raise TooLittleData(
                    tr("The kind of export changed too recently to try orders on past weeks.")
                )
            records = past.records_at(origin)
            buffer = buffer or tune_buffer(records, history, quiet.part(0, 0))
            shop = self._shelves["ours"].as_records(records, 7 * week)
            days = days_needed(shop, history, origin + pd.Timedelta(days=6))
            outlook = build_outlook(history, records.plan, -(-days // history.step_days))
            forecasts = _forecasts(history, outlook, records.settings.model, quiet.part(0, 0.8))
            for day in range(7 * week, 7 * week + 7):
                part.report(0.8 + 0.2 * (day % 7) / 7)
                self._order(day, records, history, outlook, forecasts, buffer)
                for shelf in self._shelves.values():
                    shelf.trade(day, self._demand[:, day])

    def accounts(self, policy: str) -> pd.DataFrame:
        """The figures of MoneyReport.totals, by week."""
        figures = {name: values.sum(axis=0) for name, values in self._figures(policy).items()}
        table = pd.DataFrame(figures, self._past.origins.rename("week"))
        return table.loc[self._by_week(self._scored).any(axis=0), _TOTALS].round(2)

    def outcome(self, rival: str) -> Outcome:
        margins, scored = self._margins, self._by_week(self._scored) > 0
        ours, theirs = self._figures("ours"), self._figures(rival)
        items, weeks = scored.any(axis=1), scored.any(axis=0)
        gains = (ours["earned"] - theirs["earned"])[items][:, weeks]
        unstated = margins.terms["holding_cost"].isna().to_numpy()
        return Outcome(
            weeks=int(weeks.sum()),
            gain=gains.sum(),
            assumed_gain=(theirs["holding"] - ours["holding"])[unstated].sum(),
            is_clear=is_clear_gain(gains * np.sign(gains.sum())),
            units_missed=(ours["units_missed"].sum(), theirs["units_missed"].sum()),
            items=len(scored),
            guessed_costs=int((margins.terms["cost"].isna() & ~margins.known).sum()),
            costs_from_margin=int((margins.terms["cost"].isna() & margins.known).sum()),
            in_money=margins.in_money,
            sold_out_share=self._estimated.sum() / self._counted.sum(),
        )

    def assumptions(self) -> tuple[str, ...]:
        margins = self._margins
        stated = [
            tr("Earned means the margin on what sold, less expired goods and the cost of holding stock."),
            no_foresight_note(),
            tr(
                "All three start with an empty shelf, count it before each order, and follow the same terms. "
                "Each keeps spare stock to suit its own past errors."
            ),
            *margins.assumptions,
        ]
        unstated = margins.terms["holding_cost"].isna().to_numpy()
        if (unstated & margins.known).any():
            share = percent(WEEKLY_HOLDING_SHARE)
            stated.append(tr("Unless set, holding a unit for a week costs {share} of its cost.", share=share))
        if (unstated & ~margins.known).any():
            stated.append(
                tr(
                    "Where the margin is a guess, holding a unit for a week costs {share} of that margin.",
                    share=percent(_IMPLIED_HOLDING_SHARE),
                )
            )
        if margins.terms["shelf_life_days"].isna().all():
            stated.append(tr("No shelf lives are known, so nothing expires."))
        if self._past.outcome.step_days > 1:
            stated.append(tr("A week's sales are spread evenly over its days."))
        if estimated := self._estimated.sum() / self._counted.sum():
            stated.append(
                tr(
                    "Items were sold out {share} of the time, and demand then is an estimate.",
                    share=percent(estimated, 1),
                )
            )
        if unknown := 1 - self._scored.sum() / self._counted.sum():
            stated.append(
                tr(
                    "For {share} of the time, an item's sales were not imported, or it seems to have been "
                    "off the shelf. That time does not count.",
                    share=percent(unknown, 1),
                )
            )
        return (*stated, *self._past.notes)

    def _figures(self, policy: str) -> dict[str, Floats]:
        """Items x weeks."""
        shelf, margins, outcome = self._shelves[policy], self._margins, self._past.outcome
        price, cost = margins.price[:, None], margins.cost[:, None]
        if outcome.price is not None and outcome.regular_price is not None:
            price = price * self._by_day(ratio(outcome.price, outcome.regular_price, 1))
        daily = {
            "margin": shelf.sold * (price - cost),
            "waste": shelf.expired * np.maximum(cost - margins.terms[["salvage"]].to_numpy(), 0),
            "holding": shelf.held * _weekly_holding_cost(margins)[:, None] / 7,
            "units_sold": shelf.sold,
            "units_missed": self._demand - shelf.sold,
            "units_wasted": shelf.expired,
        }
        figures = {name: self._by_week(values * self._scored) for name, values in daily.items()}
        return figures | {"earned": figures["margin"] - figures["waste"] - figures["holding"]}

    def _order(
        self,
        day: int,
        records: Records,
        history: History,
        outlook: Outlook,
        forecasts: dict[str, Forecast],
        buffer: float,
    ) -> None:
        due = self._next_order == day
        self._next_order = np.where(due, self._rhythm.following(self._next_order), self._next_order)
        if not (due & history.items["active"]).any():
            return
        history = replace(history, items=history.items.assign(active=due & history.items["active"]))
        today = self._past.origins[0] + pd.Timedelta(days=day)
        for policy, shelf in self._shelves.items():
            shop = shelf.as_records(records, day)
            shelf.place(plan_orders(shop, history, outlook, forecasts[policy], today, buffer))

    def _by_day(self, values: np.ndarray) -> np.ndarray:
        past = self._past
        return values[:, past.period_of(past.origins[0]) :].repeat(past.outcome.step_days, axis=1)

    @staticmethod
    def _by_week(values: Floats | Flags) -> Floats:
        return values.reshape(len(values), -1, 7).sum(axis=2)


def _forecasts(history: History, outlook: Outlook, model: str, progress: Progress) -> dict[str, Forecast]:
    """Each gets its spread, and so its spare stock, from its own past errors."""
    plain = replace(history, seasons=None, uplifts=history.uplifts[:0])  # a rule of thumb knows neither
    return {
        "last_week": forecast_with(last_week.fit, "last_week", plain, outlook, progress.part(0, 0.1)),
        "moving_average": forecast_demand(plain, outlook, "wma", progress.part(0.1, 0.2)),
        "ours": forecast_demand(history, outlook, model, progress.part(0.2, 1)),
    }


def _weekly_holding_cost(margins: Margins) -> Floats:
    implied = (margins.price - margins.cost) * _IMPLIED_HOLDING_SHARE
    usual = np.where(margins.known, margins.cost * WEEKLY_HOLDING_SHARE, implied)
    return margins.terms["holding_cost"].fillna(pd.Series(usual)).to_numpy()
