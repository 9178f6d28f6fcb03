from dataclasses import replace

import numpy as np
import pytest
from PySide6.QtWidgets import QLabel

from forecasting import i18n
from forecasting.models import forecast_demand
from gui.pages.results.trial import TrialPanel
from gui.state.findings import recall_findings
from gui.tables.view import TableView
from tests.gui import exports
from tests.gui.manager import MONDAY, shown


@pytest.fixture
def grocer(manager, tmp_path):
    """Tea was 25% off four weeks ago and sold out last Thursday. Milk was 3% off for a week."""
    rows, random = [("date", "name", "units", "price", "sold_out")], np.random.default_rng(0)
    for back, day in enumerate(reversed(exports.days_before(MONDAY, 70)), 1):
        offer, sold_out = 21 < back <= 28, back == 4
        tea = 2 if sold_out else random.poisson(30 if offer else 10)
        rows.append((day, "Tea", tea, 1.5 if offer else 2, int(sold_out)))
        rows.append((day, "Milk", random.poisson(20), 1.94 if offer else 2, 0))
        rows.append((day, "Bread", random.poisson(15), 3, 0))
    exports.small_shop(tmp_path, exports.write(tmp_path / "sales.csv", rows))
    return manager.launch()


def all_figures(trial):
    tables = trial.result.widget().findChildren(TableView)
    return [shown(table, column.key) for table in tables for column in table.source.columns]


def words(trial):
    return " ".join(each.text() for each in trial.result.widget().findChildren(QLabel))


def headings(trial):
    return [
        column.heading
        for table in trial.result.widget().findChildren(TableView)
        for column in table.source.columns
    ]


def open_study(manager, title):
    models = manager.visit("Results", "Models")
    manager.click("Technical tables")
    manager.pick(models.study, title)
    return models


def test_results_are_shown_and_kept(grocer):
    money = grocer.visit("Results", "Earnings")
    assert all_figures(money)[0] == ["Shelfcast", "Same as last week", "Moving average"]
    assert "rule of thumb" in words(money) and "The cost is a guess" in words(money)
    lost = grocer.visit("Results", "Sell-outs").table
    assert shown(lost) == ["Tea"]
    assert shown(lost, "value") != [""] and shown(lost, "margin") == [""]  # no cost is known

    models = grocer.visit("Results", "Models")
    grocer.click("Work it out")
    trial = models.trials["models"]
    assert "for every 100 sold" in words(trial) and len(headings(trial)) == 3 and not models.study.isVisible()
    grocer.click("Technical tables")
    assert "Typical miss (units)" in headings(trial) and "Short name" not in headings(trial)
    grocer.pick(models.study, "Regression")
    grocer.click("Work it out")
    study, earnings = all_figures(models.trials["pivkin"]), all_figures(money)
    assert len(study) > 20

    grocer.close()
    grocer.monkeypatch.setattr(TrialPanel, "start", lambda panel: pytest.fail("It was not kept."))
    assert all_figures(grocer.launch().visit("Results", "Earnings")) == earnings
    assert all_figures(open_study(grocer, "Regression").trials["pivkin"]) == study

    shop, snapshot = grocer.session.shop, grocer.session.snapshot
    assert recall_findings(shop, "earnings", replace(snapshot, forecast_revision="other sales")) is None
    with i18n.in_language("de"):
        assert recall_findings(shop, "earnings", snapshot) is None
    shop.path.with_name(f"{shop.path.name}.earnings.json").write_text('{"key": ')
    assert recall_findings(shop, "earnings", snapshot) is None


def test_the_item_chart_lays_the_published_forecasts_beside_ours(grocer):
    page, forecast = grocer.visit("Item"), grocer.session.snapshot.forecast
    grocer.click_on(page.published)
    series, row = page.chart.series, forecast.history.items.name.tolist().index(page.title.text())
    for name in ("wma", "pivkin"):
        alone = forecast_demand(forecast.history, forecast.outlook, name).mean[row, :28]
        assert series.periods[name][series.past :].to_numpy() == pytest.approx(alone, rel=1e-4)
    assert "Censored ensemble" in page.chart.describe(series.past + 0.5)
    grocer.click("By week")
    weekly = page.chart.series
    assert weekly.periods["pivkin"][weekly.past] == pytest.approx(alone[:7].sum(), rel=1e-4)
    assert len(page.chart.figure.axes[0].get_legend().get_texts()) == 3
    grocer.click_on(page.published)
    assert "wma" not in page.chart.series.periods and page.chart.figure.axes[0].get_legend() is None


def test_the_spotter_can_be_chosen_and_then_drives_the_flags(grocer):
    def promoted():
        history = grocer.session.snapshot.forecast.history
        return history.items.name[history.promo.any(axis=1)].tolist()

    assert promoted() == ["Tea"]
    grocer.pick(grocer.click("Settings").promotions, "Sales Spotter")
    grocer.click("Save")
    assert promoted() == ["Milk", "Tea"]
