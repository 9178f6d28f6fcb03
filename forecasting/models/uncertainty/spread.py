"""How far demand strays from a forecast, calibrated on the errors of the held-out weeks.

Beyond Poisson's, a period's variance has a part of its own (noise) and a part that it shares with the
other periods (drift). Each, as a share of the squared forecast, is log-linear in the item's traits.
"""

from dataclasses import dataclass

import numpy as np
from scipy import optimize, special

from forecasting.array_types import Flags, Floats
from forecasting.demand.history import History, Outlook, Status
from forecasting.models.features.observed import targets
from forecasting.models.uncertainty.volatility import TRAITS, measure_volatility, missed_sales
from forecasting.models.validation.rolling_origin import Validation
from forecasting.progress import Progress

# Slopes on TRAITS, of noise and of drift, fitted across shops by benchmarks/refit.py.
# A few weeks of one shop's errors may move them only a little.
USUAL_SLOPES = np.array(
    [
        [-1.5, -0.33, 0.48, -0.4, 0.71, 0.14, 0.62, 0.12, 0.02, 0.3, 0.54, 0.24],
        [-2.85, -0.13, 1.11, -0.45, 0.05, 0.62, 0.44, 0.12, 0.16, 1.79, 0.21, 0.47],
    ]
)
# Drift's constant is held more firmly than noise's: one shop-wide surprise shows in every item's error.
_PULL = np.array([[constant] + [0.6] * (len(TRAITS) - 1) for constant in (0.06, 0.2)])
_MOST_VARIATION = 3.0  # the logarithm of a squared coefficient of variation
# The rest are set by judgement.
_DRIFT_KEPT = 0.9  # the held-out forecasts come from a smaller and older fit than the real one
_PRIOR_PURCHASES = 2  # keeps the doubt about a level finite before the first sale
_HALF_WEIGHT_WEEKS = 2  # an error this far ahead counts half
_ITEMS_FOR_HALF_TRUST = 10
_SPAN_WEEKS = (1, 2, 3, 4, 8)
_WEEKS_TO_TRUST_FULLY = 8


def spread_around(
    history: History,
    outlook: Outlook,
    mean: Floats,
    validation: Validation | None,
    held_out: Floats | None,
    progress: Progress,
) -> tuple[Floats, Floats, Floats]:
    """Poisson's variance, the noise beyond it, and the drift. With no validation, the usual slopes stand."""
    slopes = USUAL_SLOPES
    if validation is not None and held_out is not None:
        slopes = _calibrate(held_out_errors(history, validation, held_out), progress)
    volatility = measure_volatility(history, np.array([len(history.dates)]), progress.part(0.5, 0.9))
    lead = np.arange(mean.shape[1])
    noise, drift = _excess(slopes, volatility.traits(np.zeros_like(lead), lead, mean, outlook.promo), mean)
    progress.report(0.95)
    # A level read from n units is itself uncertain by one part in the root of n.
    units_seen = np.nansum(history.demand, axis=1, keepdims=True) / volatility.portion
    drift = np.sqrt((_DRIFT_KEPT * drift) ** 2 + mean**2 / (units_seen + _PRIOR_PURCHASES))
    return mean * volatility.portion, noise.astype(np.float32), drift.astype(np.float32)


def _excess(slopes: Floats, traits: Floats, mean: Floats) -> tuple[Floats, Floats]:
    own, shared = np.moveaxis(
        np.exp(np.minimum(traits @ slopes.T.astype(np.float32), _MOST_VARIATION)), -1, 0
    )
    return mean**2 * own, mean * np.sqrt(shared)


@dataclass(frozen=True)
class HeldOutErrors:
    """Held-out forecasts and demand, counted in purchases: items x columns, then items x spans."""

    traits: Floats
    mean: Floats
    spans: Floats  # columns x spans: 1 where a span of whole weeks holds the column
    outcomes: tuple["_Outcomes", "_Outcomes"]
    trust: float


@dataclass(frozen=True)
class _Outcomes:
    seen: Flags
    demand: Floats
    mean: Floats
    weight: Floats

    @classmethod
    def of(cls, demand: Floats, mean: Floats, seen: Flags, nearness: Floats) -> "_Outcomes":
        # The cost of a wrong spread grows with the spread itself, and so roughly with the root of the mean.
        weight = (nearness * np.sqrt(mean + 0.5))[seen].astype(float)
        return cls(
            seen, demand[seen].astype(float), mean[seen].astype(float), weight / max(weight.sum(), 1e-9)
        )

    def misfit(self, excess: Floats) -> tuple[float, Floats]:
        """The negative binomial's negative log-likelihood, and its slope in each excess variance."""
        odds = np.maximum(excess[self.seen] / self.mean, 1e-5)
        size = self.mean / odds
        log_chance = (
            special.gammaln(self.demand + size)
            - special.gammaln(size)
            + self.demand * np.log(odds)
            - (size + self.demand) * np.log1p(odds)
        )
        by_size = special.digamma(self.demand + size) - special.digamma(size) - np.log1p(odds)
        by_odds = self.demand / odds - (size + self.demand) / (1 + odds) - by_size * size / odds
        slope = np.zeros(excess.shape, np.float32)
        slope[self.seen] = -self.weight * by_odds / self.mean
        return -float(self.weight @ log_chance), slope


def held_out_errors(history: History, validation: Validation, held_out: Floats) -> HeldOutErrors:
    history, period, lead = history.of_items(validation.rows), validation.period, validation.lead
    week = history.week
    origins, origin = np.unique(validation.origin, return_inverse=True)
    volatility = measure_volatility(history, origins)
    traits = volatility.traits(
        origin, lead, held_out, None if history.promo is None else history.promo[:, period]
    )

    demand, status = targets(history)[:, period], history.status[:, period]
    # A recovered figure is a mean. Real demand scatters about it, so a draw stands in for each.
    random, (chance, missed) = np.random.default_rng(0), missed_sales(history)
    drawn = (random.random(chance.shape) < chance) * random.exponential(size=chance.shape)
    demand = np.maximum(demand + ((drawn - chance) * missed)[:, period], 0)
    seen = ~np.isnan(demand)
    demand, mean = (
        np.where(seen, values, 0) / volatility.portion for values in (demand, np.maximum(held_out, 1e-3))
    )

    ends = np.flatnonzero(np.isin(lead + 1, week * np.array(_SPAN_WEEKS)))
    spans = ((origin[:, None] == origin[ends]) & (lead[:, None] <= lead[ends])).astype(np.float32)
    whole = ((~seen & (status != Status.CLOSED)) @ spans == 0) & (mean @ spans > 0)
    outcomes = (
        _Outcomes.of(demand, mean, seen, 1 / (1 + lead / (_HALF_WEIGHT_WEEKS * week))),
        _Outcomes.of(demand @ spans, mean @ spans, whole, 1 / np.sqrt(spans.sum(axis=0))),
    )
    items = len(validation.rows)
    trust = min(len(origins) / _WEEKS_TO_TRUST_FULLY, 1) * items / (items + _ITEMS_FOR_HALF_TRUST)
    return HeldOutErrors(traits, mean.astype(np.float32), spans, outcomes, trust)


def misfit(errors: HeldOutErrors, slopes: Floats) -> tuple[float, Floats]:
    """The negative log-likelihood of single periods and of their totals together, and its gradient."""
    periods, totals = errors.outcomes
    noise, drift = _excess(slopes, errors.traits, errors.mean)
    total_drift = drift @ errors.spans
    of_periods, by_period = periods.misfit(noise + drift**2)
    of_totals, by_total = totals.misfit(noise @ errors.spans + total_drift**2)
    by_noise = (by_period + by_total @ errors.spans.T) * noise
    by_drift = (by_period * drift + (by_total * total_drift) @ errors.spans.T) * drift
    return of_periods + of_totals, np.tensordot(np.stack([by_noise, by_drift]), errors.traits, 2)


def _calibrate(errors: HeldOutErrors, progress: Progress) -> Floats:
    """The likeliest slopes, drawn towards the usual."""
    pull = _PULL / errors.trust

    def penalised(flat: Floats) -> tuple[float, Floats]:
        progress.report(0.5)
        slopes = flat.reshape(USUAL_SLOPES.shape)
        loss, gradient = misfit(errors, slopes)
        away = slopes - USUAL_SLOPES
        return loss + float((pull * away**2).sum()), (gradient + 2 * pull * away).ravel()

    options = {"maxiter": 12, "ftol": 1e-6}
    found = optimize.minimize(penalised, USUAL_SLOPES.ravel(), jac=True, method="L-BFGS-B", options=options)
    return found.x.reshape(USUAL_SLOPES.shape)
