"""The folder to which the till exports, in which new exports are looked for at each launch."""

import time
from contextlib import suppress
from pathlib import Path

from forecasting.errors import InputError
from forecasting.progress import Progress
from forecasting.shop import Shop, recall_options
from forecasting.tills import ReadOptions, TillFile
from forecasting.workflow import files_in
from gui.preferences import recall_text, remember

_MOST_FILES = 60  # the newest; a folder of downloads may hold thousands


def watched_folder() -> Path | None:
    name = recall_text("watch/folder")
    return Path(name) if name else None


def watch(folder: Path | None) -> None:
    """What is in it already is not offered."""
    if folder != watched_folder():
        remember("watch/folder", str(folder or ""))
        mark_seen(time.time())


def mark_seen(moment: float) -> None:
    remember("watch/seen", repr(moment))


def last_seen() -> float:
    try:
        return float(recall_text("watch/seen"))
    except ValueError:
        return 0.0


def new_exports(shop: Shop, folder: Path, since: float, progress: Progress) -> list[Path]:
    """Only files in a layout that was imported before: anything else may be saved there too."""
    try:
        came = {path: _came(path) for path in files_in([folder])} if folder.is_dir() else {}
    except (InputError, OSError):
        return []
    found = []
    for path in sorted((path for path in came if came[path] > since), key=came.__getitem__)[-_MOST_FILES:]:
        progress.report(0)
        with suppress(InputError):
            if recall_options(shop, TillFile(path).preview(ReadOptions()).fingerprint) is not None:
                found.append(path)
    return found


def _came(path: Path) -> float:
    """A copy keeps the time at which the original was written."""
    facts = path.stat()
    return max(facts.st_mtime, getattr(facts, "st_birthtime", facts.st_ctime))
