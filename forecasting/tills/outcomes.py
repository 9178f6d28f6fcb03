"""What would follow from each answer to a question, so that the user can tell the right one by its totals."""

from collections.abc import Callable
from dataclasses import replace

from forecasting.errors import InputError
from forecasting.i18n import tr, tr_count
from forecasting.i18n.formats import fixed, number
from forecasting.tills.questions import Question
from forecasting.tills.reading import Reading, ReadOptions, supplier_keys


def with_outcomes(
    question: Question, options: ReadOptions, read: Callable[[ReadOptions], Reading]
) -> InputError:
    """The question without the answers that lead to a refusal; or that refusal, if all of them do."""
    choices, refusals = [], []
    for choice in question.choices:
        try:
            reading = read(options.answer(question.setting, choice.value))
        except Question:
            choices.append(replace(choice, outcome=tr("One more question follows")))
        except InputError as refusal:
            refusals.append(refusal)
        else:
            if question.setting != "kind" or reading.kind == choice.value:
                choices.append(replace(choice, outcome=describe_totals(reading)))
    if refusals and not choices:
        return refusals[0]
    return Question(question.file, question.cause, question.remedy, question.setting, tuple(choices))


def describe_totals(reading: Reading) -> str:
    summary = reading.summary
    units = number(summary.units, 1)
    if reading.kind == "sales":
        return tr_count(
            "{units} sold, of {count} item", "{units} sold, of {count} items", summary.items, units=units
        )
    if reading.kind == "stock":
        return tr_count(
            "{units} in stock, of {count} item",
            "{units} in stock, of {count} items",
            summary.items,
            units=units,
        )
    if reading.kind in ("delivery", "on_order"):
        return tr_count(
            "{units} bought, of {count} item", "{units} bought, of {count} items", summary.items, units=units
        )
    if reading.kind == "price_list" and len(priced := reading.supplier_lines.dropna(subset="cost")):
        item, cost = priced["name"].iloc[0] or supplier_keys(priced).iloc[0], fixed(priced["cost"].iloc[0], 2)
        return tr_count(
            "{count} cost: one {item} for {cost}",
            "{count} costs, such as one {item} for {cost}",
            len(priced),
            item=item[:40],
            cost=cost,
        )
    return tr_count("{count} item", "{count} items", summary.items)
