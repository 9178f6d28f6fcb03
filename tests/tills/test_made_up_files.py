"""Invented files, each in the layout of a real one that is easy to misread, with their right values."""

import csv
from pathlib import Path

import pytest

from forecasting.errors import InputError
from forecasting.tills import Question, ReadOptions, TillFile, read_table

FOLDER = Path(__file__).parent / "made_up"
COLUMNS = {"sales": "units", "stock": "stock", "costs": "cost", "delivery": "delivered"}
with (FOLDER / "expected.tsv").open(encoding="utf-8") as file:
    EXPECTED = list(csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE))


@pytest.mark.parametrize("want", EXPECTED, ids=lambda want: want["file"])
def test_its_right_values(want, write):
    path = FOLDER / want["file"]
    file = TillFile(write(path.read_bytes(), "export" + path.suffix))  # the name must give nothing away
    if want["kind"] == "refuse":
        with pytest.raises(InputError, match=r"#REF!|items in one cell") as refused:
            file.read()
        assert not isinstance(refused.value, Question)
        return
    try:
        rows = read_table(file.read())
    except Question as question:
        assert f"--{question.setting} {question.choices[0].value}" == want["may_ask"]
        rows = read_table(file.read(ReadOptions(kind=question.choices[0].value)))
    figures = rows[COLUMNS[want["kind"]]]
    found = {"low": round(figures.sum(), 2), "items": rows["sku"].nunique(), "largest": figures.max()}
    assert all(found[name] == float(want[name]) for name in found if want[name]), found
    if want["first"]:
        assert [f"{day:%Y-%m-%d}" for day in rows["date"].agg(["min", "max"])] == [
            want["first"],
            want["last"],
        ]
    if want["kind"] in ("costs", "delivery"):
        assert rows[["units", "stock"]].isna().all(axis=None)
