from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from forecasting import tables
from forecasting.demand import build_history
from forecasting.errors import InputError
from forecasting.evaluation import STUDIES, compare
from forecasting.evaluation.backtest import recent_past
from forecasting.evaluation.known_ahead import without_hindsight
from forecasting.evaluation.studies.censoring import _significance
from forecasting.evaluation.studies.models import _verdict
from forecasting.models import MODELS
from forecasting.models.published.newsvendor import family
from forecasting.shop import Settings
from tests.models.planted import promoted_shop, shop_from


@pytest.fixture(autouse=True)
def two_folds(monkeypatch):
    """Five are tested with the families, and would take most of the time here."""
    monkeypatch.setattr(family, "_FOLDS", 2)


def by_model(table):
    return table.rows.set_index("Model")


def test_the_models_are_ranked_on_the_same_weeks():
    units = np.random.default_rng(0).poisson(12, (10, 70))
    comparison = compare(replace(shop_from(units), settings=Settings(model="wma")), "models")
    overview = comparison.overview.rows
    assert overview.iloc[:, 1].is_monotonic_increasing and overview.iloc[-1, 0] == "Same as last week"
    assert overview.iloc[:, 0][overview["In use"] == "Yes"].tolist() == [MODELS["wma"].label]
    rows = by_model(comparison.tables[0])
    assert set(rows["Short name"]) == {*MODELS, ""}
    assert rows["Typical miss (units)"].is_monotonic_increasing
    assert rows.loc[MODELS["wma"].label, "Against the moving average"] == 1
    assert rows.loc["Same as last week", "Against the moving average"] > 1


@pytest.mark.parametrize(
    ("rival", "may_advise", "advised"), [(10, True, True), (10, False, False), (13.95, True, False)]
)
def test_a_change_of_model_is_advised_only_on_clear_evidence(rival, may_advise, advised):
    random = np.random.default_rng(0)
    demand = random.poisson(10, (20, 6, 7)).astype(float)
    forecasts = {
        name: random.normal(mean, 1, demand.shape) for name, mean in (("auto", 14), ("svr", rival), ("", 9))
    }
    assert (MODELS["svr"].label in _verdict(demand, forecasts, "auto", may_advise)) == advised


@pytest.mark.parametrize("step", [1, 7])
def test_the_regression_study_has_three_errors_and_the_coefficients(step):
    comparison = compare(promoted_shop(step=step)[0], "pivkin")
    errors, _, coefficients, additive, fit = (table.rows for table in comparison.tables)
    assert errors["Paper's MSE"].tolist() == [10.55, 10.64, 9.09]
    assert errors["Against the moving average"][1:].max() < 0.7
    assert list(coefficients) == ["Group", "Predictor", "Coefficient", "Standard error", "t", "p"]
    assert ("Saturday" in coefficients.Predictor.to_list()) == (step == 1)
    assert len(additive) == errors.Coefficients[1] and not additive.Predictor.str.contains(" x ").any()
    assert fit[["R² in training", "R² held out"]].stack().between(0.6, 0.85).all()  # Poisson noise is a fifth
    assert "Standard error" in comparison.as_text()


def test_the_censoring_study_has_errors_and_price_effects():
    random = np.random.default_rng(0)
    price = random.choice([2.0, 2.5, 3.0, 3.5], (10, 100))
    units = np.maximum(random.normal(20 - 8 * price, 1), 0).round()
    *by_family, significance = compare(shop_from(units, 7, price=price), "censoring").tables
    errors, effects, weights = map(by_model, by_family)
    assert weights[["Uncensored", "Censored"]].sum().tolist() == pytest.approx([1, 1])
    price_change = effects.Uncensored["Ensemble"] - effects.Censored["Ensemble"]
    assert significance.rows.Difference.tolist() == pytest.approx([errors.Gain["Ensemble"], price_change])
    assert errors.loc["Least squares", "Gain"] > 2 * errors.loc["Least squares", "Standard error"] > 0
    assert errors["Weight in the mix"].sum() == pytest.approx(1)
    assert (effects.loc["Least squares", ["Uncensored", "Censored"]] < -0.3).all()


def test_significance_is_a_two_sided_t_test_over_the_items():
    rows = _significance([("Error", 0.2228, 0.1, np.nan)], items=11).rows
    assert (rows.t[0], rows.p[0]) == pytest.approx((2.228, 0.05), abs=1e-4)


def test_the_loss_study_shows_quantile_loss_earning_more():
    random = np.random.default_rng(0)
    units = random.poisson(random.gamma(3, 4, (25, 200)))
    rows = compare(shop_from(units, price=5, products={"cost": 1}), "loss").tables[0].rows
    absolute, quantile = (rows[rows.Loss == loss].set_index("Model") for loss in ("absolute", "quantile"))
    assert len(quantile) == 4
    assert (quantile["Economic effect"] > absolute["Economic effect"]).all()
    assert (quantile.MQE < absolute.MQE).all() and (quantile.MAPE > absolute.MAPE).all()
    assert (quantile["Mean prediction"] > 1.3 * absolute["Mean prediction"]).all()
    assert rows["Mean prediction"].iloc[-1] == pytest.approx(12, rel=0.05)
    assert rows["Economic effect"].iloc[0] == 0 and rows.MQE.iloc[-1] == 0


@pytest.mark.parametrize("study", [study for study in STUDIES if study != "spotter"])
def test_a_week_of_sales_gets_an_explanation(study):
    comparison = compare(shop_from(np.arange(35).reshape(5, 7)), study)
    assert comparison.tables == ()
    assert "three weeks" in comparison.as_text()


def test_a_short_history_gets_the_simple_models_instead():
    comparison = compare(shop_from(np.random.default_rng(0).poisson(5, (5, 21))), "loss")
    assert "compared instead" in comparison.notes[0]
    assert MODELS["wma"].label in by_model(comparison.tables[0]).index


def test_an_unknown_study_is_refused():
    with pytest.raises(InputError, match="models, pivkin"):
        compare(shop_from([[1]]), "other")


def test_a_back_test_knows_nothing_after_its_origin():
    records = promoted_shop()[0]
    past = recent_past(records, 3)
    later = records.sales.date >= past.origins[0]
    changed = replace(records, sales=records.sales.assign(units=records.sales.units.mask(later, 99)))
    histories = [recent_past(shop, 3).known_at(past.origins[0]) for shop in (records, changed)]
    assert histories[0].end == past.origins[0]
    assert np.array_equal(histories[0].demand, histories[1].demand)


def test_estimates_for_sell_outs_are_neither_scored_nor_used():
    stock = np.where(np.arange(30) == 20, 0, 4)
    records = shop_from(np.full((1, 30), 5), stock=stock)
    demand = without_hindsight(records, build_history(records)).demand
    assert np.flatnonzero(np.isnan(demand)).tolist() == [20]


def test_a_back_test_knows_no_later_plan_or_correction():
    records = promoted_shop()[0]
    origin, days = recent_past(records, 3).origins[0], pd.Timedelta(days=3)
    span = pd.DataFrame({"sku": "0001", "first": [origin - days, origin], "last": origin + days})
    records = replace(
        records,
        plan=tables.conform(pd.DataFrame({"date": [origin], "sku": "0001", "promo": 1}), tables.PLAN),
        overrides=tables.conform(span.assign(kind="dropped"), tables.OVERRIDES),
        events=tables.conform(span.assign(kind="event"), tables.EVENTS),
        uplifts=tables.conform(span.assign(scope="shop", factor=2), tables.UPLIFTS),
    )
    known = recent_past(records, 3).records_at(origin)
    assert known.plan.empty
    for spans in (known.overrides, known.events, known.uplifts):
        assert spans["last"].tolist() == [origin - pd.Timedelta(days=1)]


@pytest.mark.parametrize("flagged", [True, False])
def test_no_period_s_sales_reach_its_own_price_or_flag_or_an_earlier_one(flagged):
    random = np.random.default_rng(0)
    promo = (random.random((30, 20)) < 0.2).repeat(7, axis=1)
    units = random.poisson(0.7, promo.shape)

    def seen(units):
        flags = {"promo": promo & (units > 0)} if flagged else {}
        records = shop_from(units, price=np.where(units > 0, np.where(promo, 2, 3), np.nan), **flags)
        history = without_hindsight(records, build_history(records))
        return np.stack([history.price, history.regular_price, history.promo])[:, :, :99]

    changed = np.where(np.arange(140) >= 98, 5 * (units == 0), units)
    np.testing.assert_array_equal(seen(units), seen(changed))
    assert np.corrcoef(seen(units)[2].ravel(), promo[:, :99].ravel())[0, 1] > 0.5


def test_a_flag_that_is_set_only_beside_a_sale_shows_no_effect():
    random = np.random.default_rng(0)
    units = random.poisson(0.7, (40, 200))
    records = shop_from(units, promo=(random.random(units.shape) < 0.3) & (units > 0))
    assert abs(compare(records, "pivkin").tables[3].rows.set_index("Predictor").t["Promotion"]) < 3


def test_the_spotter_is_fitted_to_each_category():
    price = np.full((4, 60), 10.0)
    price[:2, 10:12], price[2:, 10:18], price[2:, 18:] = 8, 5, 9
    categories = {"category": ["Short", "Short", "Long", "Long"]}
    records = shop_from(np.full(price.shape, 9), 7, categories, price=price, promo=price < 9)
    features, choices, sensitivity = (
        t.rows.set_index(t.rows.columns[0]) for t in compare(records, "spotter").tables
    )
    assert features.loc["Short"].tolist() == pytest.approx([2, 2, 20, 100])
    assert features.loc["Long"].tolist() == pytest.approx([2, 8, 50, 90])
    assert choices.loc[["Short", "Long", "All items"]].to_numpy().tolist() == [
        [2, 0.25, 100],
        [8, 0.25, 100],
        [8, 0.25, 100],
    ]
    assert sensitivity["Flags found (%)"]["F ≥ 0.75"] == 100
    assert np.isnan(sensitivity.K["F ≥ 1"])  # it would miss the deep ones, whose price never comes back


def test_without_flags_the_spotter_says_what_it_finds():
    price = np.where((np.arange(140) >= 30) & (np.arange(140) < 65), 8, 10)
    features, sensitivity = (
        t.rows for t in compare(shop_from(np.full((2, 140), 9), price=price), "spotter").tables
    )
    assert features.iloc[0].tolist() == ["All items", 2, 5, pytest.approx(20), 100]
    assert sensitivity.set_index("Change").Promotions[["No change", "K = 4"]].tolist() == [2, 0]
    assert compare(shop_from([[1, 2]]), "spotter").notes == ("The sales show no prices.",)
