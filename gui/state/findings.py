"""Keep what a back-test found beside the shop file, so that it is still there after a restart.

It is only a cache: plain JSON that is ignored when damaged, or made from other sales.
"""

import json
from contextlib import suppress
from dataclasses import fields, is_dataclass
from io import StringIO
from pathlib import Path
from typing import Any

import pandas as pd

import forecasting
from forecasting.errors import InputError
from forecasting.evaluation import Comparison, MoneyReport, StudyTable
from forecasting.files import atomic_write
from forecasting.i18n import language
from forecasting.shop import Shop
from gui import formats
from gui.state.snapshot import Snapshot

Findings = MoneyReport | Comparison
_KINDS = {kind.__name__: kind for kind in (MoneyReport, Comparison, StudyTable)}


def keep_findings(shop: Shop, name: str, snapshot: Snapshot, found: Findings) -> None:
    kept = {"key": _key(snapshot), "revision": snapshot.revision, "found": found}
    with suppress(InputError), atomic_write(_path(shop, name)) as temporary:
        temporary.write_text(json.dumps(kept, default=_pack), encoding="utf-8")


def recall_findings(shop: Shop, name: str, snapshot: Snapshot) -> tuple[str, Findings] | None:
    """With the shop's revision at the time, since terms and counts may have changed."""
    with suppress(OSError, ValueError, KeyError, TypeError):
        kept = json.loads(_path(shop, name).read_text(encoding="utf-8"), object_hook=_unpack)
        if kept["key"] == _key(snapshot):
            return kept["revision"], kept["found"]
    return None


def _pack(value: Any) -> dict[str, Any]:
    if is_dataclass(value):
        parts = {field.name: getattr(value, field.name) for field in fields(value)}
        return {"kind": type(value).__name__, "parts": parts}
    return {"frame": value.rename(columns=str).to_json(orient="table")}


def _unpack(packed: dict[str, Any]) -> Any:
    if "frame" in packed:
        return pd.read_json(StringIO(packed["frame"]), orient="table")
    if "kind" in packed:
        return _KINDS[packed["kind"]](**packed["parts"])
    return {name: tuple(value) if isinstance(value, list) else value for name, value in packed.items()}


def _path(shop: Shop, name: str) -> Path:
    return shop.path.with_name(f"{shop.path.name}.{name}.json")


def _key(snapshot: Snapshot) -> str:
    """The findings' sentences are in one language, and hold the currency sign."""
    return f"{forecasting.__version__} {snapshot.forecast_revision} {language()} {formats.currency_sign()}"
