import ast
import re
from datetime import date

import pytest

from forecasting.i18n import catalogues, formats, in_language, languages, set_language, tr, tr_count
from tools.translations import (
    MESSAGES_OF,
    calls_in,
    forms,
    messages_in_source,
    placeholders,
    read_catalogue,
    source_files,
)


def faults_in(source):
    for name, call in calls_in(source):
        given = {keyword.arg for keyword in call.keywords}
        for message in call.args[MESSAGES_OF[name]]:
            if isinstance(message, ast.JoinedStr | ast.BinOp):
                yield f"{call.lineno}: spliced"
            elif not isinstance(message, ast.Constant):
                if name != "tr":  # only `tr` shows what `tr_later` marked
                    yield f"{call.lineno}: not a literal"
            else:
                used = placeholders(message.value)
                if not all(field.isidentifier() for field in used):
                    yield f"{call.lineno}: a value has no plain name"
                elif name != "tr_later" and None not in given and used - {"count"} != given - {"count"}:
                    yield f"{call.lineno}: names {sorted(used)} but is given {sorted(given)}"


def test_the_check_sees_each_fault():
    source = 'tr(f"{a}")\ntr("{}", a=1)\ntr("{a}", b=1)\ntr_count(a, "b", 2)\ntr("{a}", a=1)'
    assert [fault[0] for fault in faults_in(source)] == ["1", "2", "3", "4"]


def test_messages_are_whole_literals_with_named_values():
    files = source_files()
    faults = [f"{path}:{fault}" for path in files for fault in faults_in(path.read_text(encoding="utf-8"))]
    assert faults == []


@pytest.fixture(scope="module")
def in_source():
    return {(message.id, message.context) for message in messages_in_source() if message.id}


def mistranslations(english, translated):
    """A singular may leave the count out."""
    optional = {"count"} if isinstance(english, tuple) else set()
    last = english[-1] if optional else english
    for form, text in enumerate(translated):
        if not text.strip():
            yield f"missing: {last}"
        elif (placeholders(text) ^ placeholders(last)) - (optional if form == 0 else set()):
            yield f"placeholders: {text}"
        elif re.findall(r"</?\w+>|&", text) != re.findall(r"</?\w+>|&", last):
            yield f"markup: {text}"


def test_the_check_sees_each_mistranslation():
    cases = [
        ("a", [""]),
        ("{a}", ["{b}"]),
        ("<b>a</b>", ["a"]),
        (("a", "{count} as"), ["b", "bs"]),
        ("{a}", ["{a}"]),
    ]
    found = [fault.split(":")[0] for case in cases for fault in mistranslations(*case)]
    assert found == ["missing", "placeholders", "markup", "placeholders"]


@pytest.mark.parametrize("code", catalogues.codes())
def test_a_catalogue_has_every_message_rightly(code, in_source):
    catalogue = read_catalogue(code)
    messages = [message for message in catalogue if message.id]
    assert {(each.id, each.context) for each in messages} == in_source, "run tools/translations.py"
    assert [fault for each in messages for fault in mistranslations(each.id, forms(each))] == []
    assert {len(each.string) for each in messages if each.pluralizable} == {catalogue.num_plurals}
    assert not [each.id for each in messages if each.fuzzy]


def test_the_promised_languages_are_there():
    assert {"en", "ru", "uk", "es", "pt", "fr", "de"} <= set(languages())
    assert languages()["uk"] == "Українська"


def test_plurals_follow_the_language():
    with in_language("ru"):
        days = [tr_count("{count} day", "{count} days", count) for count in (1, 2, 5, 21, 1.5)]
    assert days == ["1 день", "2 дня", "5 дней", "21 день", "1,5 дня"]


@pytest.mark.parametrize(
    ("code", "territory", "number", "day"),
    [
        ("en", "", "1,234.5", "Tue 14 Jan"),
        ("en", "US", "1,234.5", "Tue, Jan 14"),
        ("de", "GB", "1.234,5", "Di., 14. Jan."),
        ("es", "MX", "1,234.5", "mar 14 de ene"),
        ("ru", "", "1\xa0234,5", "вт, 14 янв."),
    ],
)
def test_numbers_and_dates_follow_the_language_and_then_the_territory(code, territory, number, day):
    set_language(code, territory)
    assert (tr("{n}", n=1234.5), formats.day_name(date(2025, 1, 14))) == (number, day)


def test_a_short_month_ends_the_sentence_with_one_stop():
    with in_language("de"):
        assert tr("Until {day}. Now {n}.", day="14. Jan.", n=2) == "Until 14. Jan. Now 2."
