import struct
import subprocess
import sys
from datetime import timedelta
from pathlib import Path

import pytest
from PySide6.QtCore import QMimeData, QUrl

from forecasting import cli
from gui import dropped, single_instance
from gui.single_instance import SingleInstance
from gui.state.watched_folder import watch
from tests.gui import exports
from tests.gui.manager import MONDAY

ROOT = Path(__file__).parents[2]


@pytest.mark.parametrize("left", [b"", b"\0" * 40, b"1\nShelfcast\nanother-pc\n"])
def test_a_lock_left_by_a_power_cut_stops_nobody(qapp, data_folder, left):
    (data_folder / "running").mkdir(parents=True)
    (data_folder / "running" / "window.lock").write_bytes(left)
    instance = SingleInstance(data_folder)
    assert instance.claim([])
    assert (data_folder / "running" / "window.lock").read_bytes() != left
    instance.release()


def test_a_window_that_does_not_answer_stops_nobody(qapp, data_folder, monkeypatch):
    monkeypatch.setattr(single_instance, "ANSWER_SECONDS", 0.1)
    hung, second = SingleInstance(data_folder), SingleInstance(data_folder)
    assert hung.claim([]) and second.claim([])
    second.release()
    hung.release()


def test_a_file_dropped_on_the_icon_goes_to_the_open_window(qtbot, data_folder, tmp_path):
    first, export = SingleInstance(data_folder), exports.sales(tmp_path / "week.csv")
    assert first.claim([])
    with qtbot.waitSignal(first.called, timeout=60_000) as call:
        second = subprocess.Popen([sys.executable, ROOT / "main.py", "week.csv"], cwd=tmp_path)
    assert second.wait(60) == 0
    first.release()
    assert [Path(name).samefile(export) for name in call.args[0]] == [True]


def test_a_file_dropped_on_the_icon_opens_the_import(manager, tmp_path):
    manager.launch(files=[exports.sales(tmp_path / "week.csv")])
    assert [draft.file.path.name for draft in manager.dialog.drafts] == ["week.csv"]


def test_a_command_succeeds_with_no_console(tmp_path, monkeypatch):
    monkeypatch.setattr(sys, "stdout", None)
    monkeypatch.setattr(sys, "stderr", None)
    assert (
        cli.run(["import", str(exports.sales(tmp_path / "s.csv")), "--shop", str(tmp_path / "s.shelfcast")])
        == 0
    )


def attachments(*files):
    """As Outlook offers them."""
    dragged = QMimeData()
    names = b"".join(struct.pack("<72x520s", name.encode("utf-16-le")) for name, _ in files)
    dragged.setData(dropped.NAMES, len(files).to_bytes(4, "little") + names)
    for place, (_, content) in enumerate(files):
        dragged.setData(f"{dropped.CONTENTS};index={place}" if place else dropped.CONTENTS, content)
    return dragged


def test_attachments_dragged_from_outlook_are_read(at_work, tmp_path):
    content = exports.sales(tmp_path / "week.csv", days=7).read_bytes()
    dialog = at_work.drop_data(attachments(("Продажи.csv", content), ("b.csv", content)))
    assert [(draft.file.path.name, draft.reading.kind) for draft in dialog.drafts] == [
        ("Продажи.csv", "sales"),
        ("b.csv", "sales"),
    ]


def test_a_drop_with_no_file_in_it_says_what_to_do(manager):
    link = QMimeData()
    link.setUrls([QUrl("mailbox:///inbox?part=2")])
    manager.launch()
    for dragged in (link, attachments(("week.csv", b""))):
        assert "Save the attachment" in manager.drop_data(dragged).text.text()
        manager.click("OK")


def test_next_weeks_export_is_waiting_once(manager, tmp_path):
    till = tmp_path / "till"
    till.mkdir()
    manager.launch().drop(exports.sales(till / "1.csv"))
    guide = manager.click("Import")
    guide.watching.click()
    manager.close()
    assert manager.launch().dialog is None
    manager.close()

    exports.sales(till / "2.csv", MONDAY + timedelta(days=7), days=7)
    exports.write(till / "rota.csv", [("who", "shift"), ("Ann", "early")])
    assert [draft.file.path.name for draft in manager.launch().dialog.drafts] == ["2.csv"]
    manager.close()
    assert manager.launch().dialog is None


def test_a_watched_folder_that_is_gone_does_no_harm(shop, manager, tmp_path):
    watch(tmp_path / "memory stick")
    assert manager.launch().dialog is None and len(manager.lines) == 4
