"""Remake the pictures in docs/images/ from the simulated demo shop, in a scratch data folder."""

import os
import tempfile
from datetime import date, timedelta
from pathlib import Path

import numpy as np
from PIL import Image  # comes with matplotlib
from PySide6.QtCore import QEventLoop, QLocale, QTimer
from PySide6.QtWidgets import QApplication, QDialog, QWidget

from forecasting.sheets import write_table
from forecasting.shop import Records
from gui.dialogs.first_order.dialog import FirstOrder
from gui.dialogs.first_order.ranges import ranked_items
from gui.language import use_language
from gui.launch import prepare_application
from gui.look.theme import apply_theme
from gui.state.missing_facts import FACTS
from gui.tasks import TaskRunner
from gui.window import USUAL_SIZE, Window

IMAGES = Path(__file__).resolve().parents[1] / "docs" / "images"


def pause() -> None:
    loop = QEventLoop()
    QTimer.singleShot(300, loop.quit)
    loop.exec()


def settle(window: Window) -> None:
    pause()
    while window.workspace is None or any(runner.is_busy for runner in window.findChildren(TaskRunner)):
        pause()
    pause()


def save(widget: QWidget, name: str) -> None:
    path = IMAGES / f"{name}.png"
    widget.grab().save(str(path))
    with Image.open(path) as picture:
        small = picture.convert("RGB").quantize(256, Image.Quantize.MEDIANCUT, dither=Image.Dither.NONE)
    small.save(path, optimize=True)


def save_dialog(window: Window, name: str) -> None:
    settle(window)
    dialog = next(each for each in window.findChildren(QDialog) if each.isVisible())
    save(dialog, name)
    dialog.reject()


def write_last_week(records: Records, path: Path) -> Path:
    sales = records.sales[records.sales["date"].isin(records.sales["date"].drop_duplicates().nlargest(7))]
    sales = sales.merge(records.products[["sku", "name", "category"]])
    write_table(sales[["date", "sku", "name", "category", "units", "price"]], path)
    return path


def photograph(window: Window, folder: Path) -> None:
    settle(window)
    workspace = window.workspace
    snapshot, orders = workspace.session.snapshot, workspace.page
    orders.table.setFocus()
    save(window, "orders")
    orders.print_button.click()
    save_dialog(window, "print")

    history = snapshot.forecast.history
    eventful = history.promo[:, -56:].any(axis=1) * (history.demand - history.sales)[:, -56:].clip(0).sum(
        axis=1
    )
    workspace.session.item = tuple(history.items[["store", "sku"]].iloc[np.nanargmax(eventful)])
    for page in ("item", "products"):
        workspace.show_page(page)
        settle(window)
        save(window, page)
    items = ranked_items(snapshot.records).assign(supplier="", order_days="", lead_days_from="default")
    FirstOrder(window, workspace.session, items, FACTS, Path("Till exports")).open()
    save_dialog(window, "first-order")
    workspace.import_files([write_last_week(snapshot.records, folder / "Simulated sales.csv")])
    save_dialog(window, "import")


def photograph_counting(window: Window, calendar: list[date]) -> None:
    """The demo's till gives the closing stock, so counts only pay once that is a few days old."""
    window.workspace.open_shop(demo=True)  # offering an import left it
    settle(window)
    calendar.append(calendar[-1] + timedelta(days=3))
    window.workspace.session.look_for_changes()
    settle(window)
    window.workspace.show_page("week")
    settle(window)
    save(window, "week")


def main() -> None:
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    with tempfile.TemporaryDirectory() as folder:
        os.environ["SHELFCAST_HOME"] = folder
        application = QApplication([])
        use_language("en", QLocale("en_GB"))
        prepare_application()
        apply_theme("light")
        calendar = [date.today()]
        window = Window(demo=True, today=lambda: calendar[-1])
        window.showNormal()
        window.resize(*USUAL_SIZE)
        photograph(window, Path(folder))
        photograph_counting(window, calendar)
        window.close()
        application.shutdown()


if __name__ == "__main__":
    main()
