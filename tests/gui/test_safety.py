import sqlite3
import subprocess
import sys
import threading
from contextlib import closing
from pathlib import Path

import pytest
from PySide6.QtWidgets import QApplication

from forecasting import workflow
from forecasting.places import log_path
from forecasting.shop import set_stock_counts
from gui.state import edits
from tests.gui.manager import MONDAY, shown

ROOT = Path(__file__).parents[2]


@pytest.fixture
def held_forecast(monkeypatch):
    """A forecast that reports progress, but ends only once this is set."""
    release, forecast = threading.Event(), workflow.forecast_for_order

    def held(records, day, progress, **options):
        while not release.wait(0.005):
            progress.report(0.5, "Forecasting")
        return forecast(records, day, progress, **options)

    monkeypatch.setattr(workflow, "forecast_for_order", held)
    yield release
    release.set()


def wait_for_progress(manager):
    manager.qtbot.waitUntil(manager.workspace.status.strips[1].isVisible, timeout=30_000)


def test_a_forecast_is_cancelled_and_started_again(shop, manager, held_forecast):
    wait_for_progress(manager.launch(wait=False))
    manager.click("Cancel")
    assert manager.page.title.text() == "The forecast was stopped"
    held_forecast.set()
    manager.click("Forecast now")
    assert len(manager.lines) == 4


def test_an_outdated_order_cannot_be_printed_or_placed(at_work, held_forecast):
    at_work.session.apply(edits.set_settings(country="FR"))
    wait_for_progress(at_work)
    assert not at_work.page.print_button.isEnabled() and not at_work.page.place_button.isEnabled()
    at_work.session.apply(edits.set_settings(country="DE"))
    held_forecast.set()
    at_work.wait()
    assert at_work.session.snapshot.forecast.history.country == "DE"
    assert at_work.page.print_button.isEnabled()


def test_closing_during_a_forecast_stops_it_and_saves_what_was_typed(at_work, shop, held_forecast):
    at_work.session.apply(edits.set_settings(country="FR"))
    wait_for_progress(at_work)
    at_work.select(at_work.page.table, "Tea", "stock")
    at_work.type("17")
    at_work.close()
    assert shop.load().stock[["sku", "stock"]].to_numpy().tolist() == [["Tea", 17]]


def test_a_change_made_by_the_command_line_is_noticed(at_work, shop):
    set_stock_counts(shop, {("", "Tea"): 33}, MONDAY)
    at_work.qtbot.waitUntil(lambda: "33" in shown(at_work.page.table, "stock"), timeout=30_000)


def test_a_damaged_shop_is_kept_and_its_backup_offered(shop, manager):
    shop.path.write_bytes(shop.path.read_bytes()[:5000])
    assert manager.launch().page.title.text() == "The shop file is damaged"
    manager.click("Restore the backup")
    assert len(manager.lines) == 4
    assert len(list(shop.path.parent.glob("*damaged*"))) == 1


def test_a_damaged_shop_can_start_afresh(shop, manager):
    shop.path.write_bytes(b"scrambled" * 999)
    manager.launch().click("Start afresh")
    assert manager.page.choose_button.isVisible()


def test_a_shop_from_a_newer_version_is_left_untouched(shop, manager):
    with closing(sqlite3.connect(shop.path)) as db:
        db.execute("PRAGMA user_version = 999")
    before = shop.path.read_bytes()
    assert "newer version" in manager.launch().page.text.text()
    manager.close()
    assert shop.path.read_bytes() == before


def test_a_backup_is_restored(at_work):
    at_work.type_in(at_work.page.table, "Tea", "order", "60")
    at_work.select(at_work.visit("Data", "Backups").table, 0)
    at_work.click("Restore this backup")
    at_work.click("Restore")
    assert at_work.lines["edit"].isna().all()


def test_a_shop_moves_to_another_pc(at_work, monkeypatch, tmp_path):
    at_work.visit("Data", "Backups")
    copy = at_work.will_save_as("Лавка.shelfcast")
    at_work.choose("Move to another PC", "Save a copy")
    at_work.close()
    monkeypatch.setenv("SHELFCAST_HOME", str(tmp_path / "other PC"))
    at_work.launch().will_open(copy)
    at_work.click("Bring a shop")
    assert at_work.window.windowTitle() == "Corner Shop – Shelfcast"
    assert len(at_work.lines) == 4


def test_an_unexpected_error_is_told_plainly_and_logged(at_work):
    at_work.session.apply(edits.Edit("", "", lambda at: {}["secret sales"]))
    at_work.wait()
    assert "did not expect" in at_work.dialog.text.text()
    assert "KeyError" in log_path().read_text() and "secret" not in log_path().read_text()


def test_a_called_window_comes_back_from_the_taskbar(manager):
    manager.launch().window.showMinimized()
    manager.window.come_forward(shop=None, demo=False)
    QApplication.processEvents()
    assert not manager.window.isMinimized()


def test_the_application_runs_with_no_output_streams(shop, monkeypatch, tmp_path):
    monkeypatch.setenv("SHELFCAST_SMOKE_TEST", str(tmp_path / "smoke"))
    script = "import sys, main; sys.stdout = sys.stderr = None; sys.exit(main.main())"
    subprocess.run(
        [sys.executable, "-c", script, "--shop", str(shop.path)], cwd=ROOT, check=True, timeout=240
    )
    assert {"orders.png", "data.png", "orders.pdf"} <= {file.name for file in (tmp_path / "smoke").iterdir()}


def test_nothing_heavy_is_imported_before_the_window_shows():
    script = "import sys, gui.launch; sys.exit(bool({'numpy', 'pandas', 'matplotlib'} & set(sys.modules)))"
    subprocess.run([sys.executable, "-c", script], cwd=ROOT, check=True, timeout=60)


def test_a_wrong_copy_is_refused_and_the_shop_stays_open(at_work, tmp_path):
    (tmp_path / "letter.shelfcast").write_text("Dear supplier")
    at_work.drop(tmp_path / "letter.shelfcast")
    assert "not a Shelfcast shop file" in at_work.click("Replace it").text.text()
    assert len(at_work.lines) == 4
