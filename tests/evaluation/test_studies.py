from dataclasses import replace

import numpy as np
import pytest

from forecasting.demand import build_history
from forecasting.errors import InputError
from forecasting.evaluation import STUDIES, compare
from forecasting.evaluation.backtest import recent_past, without_hindsight
from forecasting.models import MODELS
from tests.models.planted import promoted_shop, shop_from


def by_model(table):
    return table.rows.set_index("Model")


def test_the_models_are_ranked_on_the_same_weeks():
    comparison = compare(promoted_shop(items=10, periods=70)[0], "models")
    rows = by_model(comparison.tables[0])
    assert set(rows["Short name"]) == {*MODELS, ""}
    assert rows["Typical miss (units)"].is_monotonic_increasing
    assert rows.loc[MODELS["wma"].label, "Against the moving average"] == 1
    assert rows.loc["Same as last week", "Against the moving average"] > 1


@pytest.mark.parametrize("step", [1, 7])
def test_the_regression_study_has_three_errors_and_the_coefficients(step):
    comparison = compare(promoted_shop(step=step)[0], "pivkin")
    errors, _, coefficients = (table.rows for table in comparison.tables)
    assert errors["Paper's MSE"].tolist() == [10.55, 10.64, 9.09]
    assert errors["Against the moving average"][1:].max() < 0.7
    assert list(coefficients) == ["Group", "Predictor", "Coefficient", "Standard error", "t", "p"]
    assert ("Saturday" in coefficients.Predictor.to_list()) == (step == 1)
    assert "Standard error" in comparison.as_text()


def test_the_censoring_study_has_errors_and_price_effects():
    random = np.random.default_rng(0)
    price = random.choice([2.0, 2.5, 3.0, 3.5], (10, 100))
    units = np.maximum(random.normal(20 - 8 * price, 1), 0).round()
    errors, effects = (
        by_model(table) for table in compare(shop_from(units, 7, price=price), "censoring").tables
    )
    assert errors.loc["Least squares", "Gain"] > 2 * errors.loc["Least squares", "Standard error"] > 0
    assert errors.Weight.sum() == pytest.approx(1)
    assert (effects.loc["Least squares", ["Uncensored", "Censored"]] < -0.3).all()


def test_the_loss_study_shows_quantile_loss_earning_more():
    random = np.random.default_rng(0)
    units = random.poisson(random.gamma(3, 4, (25, 200)))
    rows = compare(shop_from(units, price=5, products={"cost": 1}), "loss").tables[0].rows
    absolute, quantile = (rows[rows.Loss == loss].set_index("Model") for loss in ("absolute", "quantile"))
    assert len(quantile) == 4
    assert (quantile["Economic effect"] > absolute["Economic effect"]).all()
    assert (quantile.MQE < absolute.MQE).all() and (quantile.MAPE > absolute.MAPE).all()
    assert rows["Economic effect"].iloc[0] == 0 and rows.MQE.iloc[-1] == 0


@pytest.mark.parametrize("study", STUDIES)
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
    demand = without_hindsight(build_history(shop_from(np.full((1, 30), 5), stock=stock))).demand
    assert np.flatnonzero(np.isnan(demand)).tolist() == [20]
