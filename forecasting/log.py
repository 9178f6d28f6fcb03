"""A rotating log of unexpected errors.

An error's message can hold item names and figures, so only its type and the places in the code are kept.
"""

import logging
import platform
import traceback
from datetime import datetime
from logging.handlers import RotatingFileHandler
from pathlib import Path, PurePath

import forecasting
from forecasting.places import log_path

LARGEST_BYTES = 200_000
OLDER_LOGS_KEPT = 3


def log_error(error: BaseException) -> Path | None:
    """Adds the error to the log. Gives the log's path, or None if it cannot be written."""
    path = log_path()
    heading = (
        f"{datetime.now():%Y-%m-%d %H:%M:%S} Shelfcast {forecasting.__version__}, "
        f"Python {platform.python_version()}, {platform.system()} {platform.release()}"
    )
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        handler = _StrictHandler(path, maxBytes=LARGEST_BYTES, backupCount=OLDER_LOGS_KEPT, encoding="utf-8")
        try:
            handler.emit(logging.makeLogRecord({"msg": "\n".join([heading, *_describe(error), ""])}))
        finally:
            handler.close()
    except OSError:
        return None
    return path


class _StrictHandler(RotatingFileHandler):
    def handleError(self, record: logging.LogRecord) -> None:
        """The default prints the error being handled, message and all, and carries on."""
        raise OSError


def _describe(error: BaseException) -> list[str]:
    lines: list[str] = []
    seen: set[int] = set()
    link: BaseException | None = error
    while link is not None and id(link) not in seen:
        kind = type(link)
        lines.append(f"{'caused by ' if seen else ''}{kind.__module__}.{kind.__qualname__}")
        for frame, line in traceback.walk_tb(link.__traceback__):
            # The start of a path holds the user's name.
            place = "/".join(PurePath(frame.f_code.co_filename).parts[-2:])
            lines.append(f"  {place}:{line} in {frame.f_code.co_name}")
        seen.add(id(link))
        link = link.__cause__ or link.__context__
    return lines
