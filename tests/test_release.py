"""What release a5323ba offered. Names may be added, and columns at the end; nothing here may change."""

import inspect
from datetime import date

import pytest

from forecasting import api
from forecasting.cli import run
from forecasting.cli.arguments import parse_arguments
from forecasting.models.registry import MODELS

READING = {
    "--period": "2025-03-03..2025-03-09",
    "--date-order": "dmy mdy",
    "--decimal": "point comma",
    "--encoding": "cp1250",
    "--kind": "sales stock products plan on_order weather",
    "--store": "Main",
    "--sheet": "*",
    "--span": "day week week-ending",
    "--stray-dates": "drop keep",
    "--column": "Pieces=units",
}
OUT = {"--out": "a.csv a.xlsx"}
CONTEXT = {"--country": "GB", "--products": "p.csv", "--weather": "w.csv"}
FORECAST = CONTEXT | {"--plan": "p.csv", "--model": "auto wma pivkin ensemble linear svr forest boosting"}
SOURCES = ("a.csv b.csv", "--shop shop", "--demo")
COMMANDS = {
    "read": (["a.csv"], OUT),
    "import": (["a.csv b.csv --shop shop"], {}),
    "export": (SOURCES, OUT),
    "forecast": (SOURCES, OUT | FORECAST | {"--horizon": "1 366", "--quantiles": "0.67,0.9"}),
    "promos": (SOURCES, OUT | {"--method": "auto spotter"}),
    "order": (SOURCES, OUT | FORECAST | {"--stock": "s.csv", "--on-order": "o.csv", "--date": "2025-03-31"}),
    "compare": (SOURCES, OUT | CONTEXT | {"--study": "models pivkin censoring loss"}),
}
SALES = "date,days,store,sku,name,units,price,stock"
ORDER = "store,supplier,sku,name,stock,on_order,forecast,need,order,reason"
QUANTILES = "store,sku,date,forecast,q0.9,total_q0.9"


@pytest.fixture
def sales(tmp_path):
    path = tmp_path / "sales.csv"
    path.write_text(
        "\n".join(["date,sku,units,price", *(f"2025-03-{n:02},Milk,10,1.2" for n in range(3, 17))])
    )
    return str(path)


@pytest.mark.parametrize("command", COMMANDS)
def test_every_option_and_value_is_still_taken(command):
    sources, options = COMMANDS[command]
    for source in sources:
        assert parse_arguments([command, *source.split()]).command == command
    for option, values in (READING | options).items():
        for value in values.split():
            parsed = parse_arguments([command, *sources[0].split(), option, value])
            assert getattr(parsed, option[2:].replace("-", "_"))


def test_every_model_is_still_there():
    assert set(FORECAST["--model"].split()) <= set(MODELS)


@pytest.mark.parametrize(
    ("command", "columns"),
    [
        ("read", SALES + ","),
        ("export", SALES + "\n"),
        ("forecast --quantiles 0.9", QUANTILES + "\n"),
        ("promos", "store,sku,date,price,regular_price,promo\n"),
        ("order", ORDER + ",pack,packs,cost,value,fill_up,arrival,cover_until,by_day,attention,"),
    ],
)
def test_the_columns_keep_their_names_and_places(sales, capsys, command, columns):
    assert run([*command.split(), sales]) == 0
    assert capsys.readouterr().out.startswith(columns)


def test_the_library_keeps_its_signatures():
    def signature(function):
        own = inspect.signature(function)
        bare = [each.replace(annotation=each.empty) for each in own.parameters.values()]
        return str(inspect.Signature(bare))

    assert api.__all__ == ["InputError", "forecast", "order", "read"]
    assert signature(api.read) == "(file, *, period=None)"
    assert signature(api.forecast) == "(files, *, horizon=None, quantiles=(), country='', model='auto')"
    assert signature(api.order) == "(files, *, on=None, country='', model='auto')"


def test_the_library_keeps_its_columns_notes_and_errors(sales):
    tables = api.read(sales), api.forecast(sales, quantiles=[0.9]), api.order(sales, on=date(2025, 3, 17))
    for table, columns in zip(tables, (SALES, QUANTILES, ORDER), strict=True):
        assert ",".join(table).startswith(columns) and isinstance(table.attrs["notes"], list)
    with pytest.raises(api.InputError) as refusal:
        api.read("missing.csv")
    assert refusal.value.file == "missing.csv" and refusal.value.cause and refusal.value.remedy
    assert run(["read", "missing.csv"]) == 2
