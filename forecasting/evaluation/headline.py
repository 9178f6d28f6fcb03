"""The outcome of the replay in words, with whatever it rests on."""

from collections.abc import Callable
from dataclasses import dataclass

from forecasting.i18n import tr, tr_count
from forecasting.i18n.formats import number, percent

_MUCH_OF_THE_GAIN, _ALL_OF_THE_GAIN = 0.25, 0.98
_MANY_ESTIMATES = 0.05


@dataclass(frozen=True)
class Outcome:
    """Our orders less those of the rule of thumb that earned most."""

    weeks: int
    gain: float
    assumed_gain: float  # the part that is a difference in holding costs that nobody stated
    is_clear: bool  # from item to item and from week to week
    units_missed: tuple[float, float]  # ours, then the rule's
    items: int
    guessed_costs: int  # items
    in_money: bool
    sold_out_share: float
    costs_from_margin: int = 0  # items


def write_headline(outcome: Outcome, spell: Callable[[int], str]) -> str:
    def about(amount: float) -> str:
        return (spell if outcome.in_money else number)(int(float(f"{round(abs(amount)):.2g}")))

    sentences = [_result(outcome, about(outcome.gain))]
    if round(outcome.gain):
        sentences += _doubts(outcome, about)
    if not outcome.in_money:
        sentences.append(tr("No prices are known, so every unit counts as selling for 1."))
    elif outcome.guessed_costs:
        sentences.append(
            tr_count(
                "The cost is a guess for {count} item of {total}.",
                "The cost is a guess for {count} items of {total}.",
                outcome.guessed_costs,
                total=outcome.items,
            )
        )
    if outcome.in_money and outcome.costs_from_margin:
        sentences.append(
            tr_count(
                "The cost comes from your usual margin for {count} item of {total}.",
                "The cost comes from your usual margin for {count} items of {total}.",
                outcome.costs_from_margin,
                total=outcome.items,
            )
        )
    if outcome.sold_out_share > _MANY_ESTIMATES:
        share = percent(outcome.sold_out_share)
        sentences.append(
            tr("Items were sold out {share} of the time, and demand then is an estimate.", share=share)
        )
    return " ".join(sentences)


def _result(outcome: Outcome, amount: str) -> str:
    if round(outcome.gain) > 0:
        return tr_count(
            "Over the last week, Shelfcast is about {amount} ahead of the better rule of thumb.",
            "Over the last {count} weeks, Shelfcast is about {amount} ahead of the better rule of thumb.",
            outcome.weeks,
            amount=amount,
        )
    if round(outcome.gain) < 0:
        return tr_count(
            "Over the last week, Shelfcast is about {amount} behind the better rule of thumb.",
            "Over the last {count} weeks, Shelfcast is about {amount} behind the better rule of thumb.",
            outcome.weeks,
            amount=amount,
        )
    return tr("Shelfcast is level with the better rule of thumb.")


def _doubts(outcome: Outcome, about: Callable[[float], str]) -> list[str]:
    doubts, assumed_share = [], outcome.assumed_gain / outcome.gain
    if assumed_share >= _ALL_OF_THE_GAIN:
        doubts.append(tr("All of that is an assumed cost of holding stock."))
        if outcome.gain > 0 and round(rest := outcome.gain - outcome.assumed_gain) < 0:
            doubts.append(tr("Without it, Shelfcast is about {amount} behind.", amount=about(rest)))
    elif assumed_share >= _MUCH_OF_THE_GAIN:
        amount = about(outcome.assumed_gain)
        doubts.append(tr("About {amount} of that is an assumed cost of holding stock.", amount=amount))
    ours, theirs = (round(units) for units in outcome.units_missed)
    if outcome.gain > 0 and ours > theirs:
        doubts.append(tr("It misses more sales: {ours} against {theirs}.", ours=ours, theirs=theirs))
    if not outcome.is_clear:
        doubts.append(tr("The difference may be chance."))
    return doubts
