"""Each line's flags, from the checks that it fails and that the manager has not dismissed."""

from collections.abc import Callable

import numpy as np
import pandas as pd

from forecasting.array_types import Flags
from forecasting.demand.history import History, Outlook
from forecasting.demand.movements import with_lines
from forecasting.i18n import tr
from forecasting.i18n.formats import about, day_name
from forecasting.inventory.days import to_days
from forecasting.ordering.findings import check_lines
from forecasting.ordering.flags import Flag
from forecasting.ordering.problem import Problem


def flag_lines(
    lines: pd.DataFrame, problem: Problem, history: History, outlook: Outlook, dismissals: pd.DataFrame
) -> pd.DataFrame:
    """`flags`, their labels as `attention` and their `advice`, the weightiest first, and its `at_stake`."""
    is_dismissed = _dismissed(with_lines(dismissals, history.items, problem.rows), problem, history.end)
    ordered, found = ~lines["do_not_order"].to_numpy(), []
    for finding in check_lines(lines, problem, history, outlook):
        for line in np.flatnonzero(finding.raised & ordered & ~is_dismissed(finding.flag)).tolist():
            figures = {name: _shown(values[line]) for name, values in finding.figures.items()}
            found.append(
                (-np.nan_to_num(finding.money[line]), line, finding.flag, tr(finding.advice, **figures))
            )

    flags, at_stake = np.zeros(len(lines), int), np.zeros(len(lines))
    attention, advice = np.full((2, len(lines)), "", object)
    for money, line, flag, text in sorted(found):
        if not flags[line]:
            at_stake[line], attention[line], advice[line] = abs(money), flag.label, text
        elif not flags[line] & flag:
            attention[line], advice[line] = f"{attention[line]}; {flag.label}", f"{advice[line]} {text}"
        flags[line] |= flag
    return pd.DataFrame(
        {"flags": flags, "attention": attention, "advice": advice, "at_stake": at_stake.round(2)}
    )


def _shown(value: np.generic) -> str:
    return day_name(pd.Timestamp(value)) if isinstance(value, np.datetime64) else about(value.item())


def _dismissed(dismissals: pd.DataFrame, problem: Problem, origin: pd.Timestamp) -> Callable[[Flag], Flags]:
    age = problem.schedule.now - to_days(dismissals["date"], origin)
    flags, line = dismissals["flag"].to_numpy(), dismissals["line"].to_numpy()
    return lambda flag: (
        np.bincount(line[(flags == flag) & (age <= flag.quiet_days)], minlength=len(problem.rows)) > 0
    )
