"""The tables in `resources/`: column names by language, words in cells, and each till's habits."""

import re
import tomllib
import unicodedata
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache, lru_cache
from importlib.resources import files
from typing import Any

from forecasting.i18n import translations_of
from forecasting.i18n.formats import calendar_names

LONGEST_LABEL = 200  # characters; a longer cell is prose, and no pattern is tried on it
INEXACT = 100  # added to the rank of a name that matched only without its brackets or prefix
_MOST_WORDS = 12  # of a header in which names are looked for
_COUNT_SHEET = {"store": "Store", "category": "Category", "sku": "SKU", "name": "Name", "stock": "Stock"}
_PLAIN_LETTERS = str.maketrans("ıłđ", "ild")  # these have no accent to take off
_WORDS = re.compile(r"[\u3040-\u9fff%#]|[^\W\d_\u3040-\u9fff]+")
_BRACKETS = re.compile(r"[(\[][^()\[\]]*[)\]]")


@dataclass(frozen=True)
class RowRule:
    column: str
    pattern: re.Pattern[str]
    negated: bool
    action: str
    reason: str
    whole_receipt: bool

    def applies_to(self, text: str) -> bool:
        matches = bool(self.pattern.fullmatch(fold(text)))
        return bool(text) and not matches if self.negated else matches


@dataclass(frozen=True)
class Till:
    """One entry of tills.toml, where the fields are explained."""

    name: str = ""
    signs: Sequence[Sequence[str]] = ()
    columns: Mapping[str, str] = field(default_factory=dict)
    store_columns: Mapping[str, str] = field(default_factory=dict)
    rules: Sequence[RowRule] = ()
    date_order: str | None = None
    blank_quantity: float | None = None
    lines: bool = False
    of_suppliers_too: bool = False
    sheet: str = ""
    after_dates: str = ""
    day_after: bool = False
    code_in_name: str = ""
    first_lines: str = ""
    headers: Sequence[str] = ()


ANY_TILL = Till()


def fold(text: str) -> str:
    """Lower case, without accents or full-width forms."""
    if text.isascii():
        return text.lower()
    return "".join(c for c in unicodedata.normalize("NFKD", text.casefold()) if not unicodedata.combining(c))


@lru_cache(maxsize=4096)
def key(header: str) -> str:
    """A header as it is compared: letters, digits, # and % only."""
    return re.sub(r"[^\w#%]|_", "", fold(header[:LONGEST_LABEL]).lower())


@lru_cache(maxsize=4096)
def keys(header: str) -> list[str]:
    """The header's key, then those that it has without a unit, a legend, a filler word or a path."""
    plain = _BRACKETS.sub("", unicodedata.normalize("NFKC", header[:LONGEST_LABEL])).strip()
    is_required = is_word("required", header[len(plain) :].strip(" ()（）"))
    forms = [plain if is_required else header, plain]
    if (unit := re.fullmatch(r"(.+?)(?:,| in| en)?[ _,](\S+?)\.?", plain)) and is_unit(unit[2]):
        forms.append(unit[1])
    forms.append(_tax_clause().sub("", fold(plain)))
    first_word, _, rest = (
        re.sub(r"(?i)^(sum|summe|suma|somme) (of|von|de)\b", "sum", plain).replace("_", " ").partition(" ")
    )
    if is_word("filler", first_word):
        forms.append(rest)
    if ", " in plain:  # "Item, Unit" in one cell
        forms.append(plain.partition(", ")[0])
    *path, last = re.split(r"[/.]", plain)
    if path and all(is_word("line_prefix", step.strip()) for step in path):
        forms.append(last)
    return [key(form) for form in forms]


def role_of(header: str, till: Till = ANY_TILL) -> tuple[str, int] | None:
    """The role that a header names, and its rank (lower is better); None for an unknown header."""
    own = {key(name): (role, rank - INEXACT) for rank, (name, role) in enumerate(till.columns.items())}
    for attempt, form in enumerate(keys(header)):
        if found := own.get(form) or _names().get(form.translate(_PLAIN_LETTERS)):
            return found[0], found[1] + (INEXACT if attempt else 0)
    return None


def role_name(header: str, till: Till = ANY_TILL) -> str | None:
    found = role_of(header, till) if header else None
    return found[0] if found else None


@lru_cache(maxsize=4096)
def roles_within(header: str) -> frozenset[str]:
    """The roles that the words of a longer header name, with "identifier" and "not_a_count" for such words.

    >>> sorted(roles_within("TransDate")), sorted(roles_within("Minimum stock quantity"))
    (['date'], ['not_a_count', 'stock'])
    """
    spaced = re.sub(r"(?<=[a-zа-я])(?=[A-ZА-Я])|(?<=[A-Z])(?=[A-Z][a-z])", " ", header[:LONGEST_LABEL])
    words = _WORDS.findall(_tax_clause().sub(" ", re.sub(r"# ?\d", "", fold(spaced))))
    roles: set[str] = set()
    while 0 < len(words) <= _MOST_WORDS:
        phrases = ("".join(words[:length]).translate(_PLAIN_LETTERS) for length in range(len(words), 1, -1))
        length, phrase = next(((len(words) - n, p) for n, p in enumerate(phrases) if p in _names()), (1, ""))
        roles |= {_names()[phrase][0]} if phrase else _roles_of_word(words[0])
        words = words[length:]
    return frozenset(roles)


def _roles_of_word(word: str) -> set[str]:
    for kind in ("identifier", "not_a_count", "total"):
        if is_word(kind, word):
            return {kind}
    if any(is_word(kind, word) for kind in ("unrelated", "printed", "refunded")):
        return {"other"}
    if known := _names().get(word.translate(_PLAIN_LETTERS)):
        return set() if is_word("filler", word) and known[0] == "other" else {known[0]}
    if ending := _pattern("ending_word", "(?<=.)(?:{})$").search(word):
        return _roles_of_word(word[: ending.start()]) | {_names()[ending[0]][0]}
    return set()


def find_till(headers: Iterable[str]) -> Till:
    headers = [header for header in headers if header]
    if own := _count_sheet(headers):
        return own
    present = {form for header in headers for form in keys(header)[:2]}
    fits = (till for till in tills() if any({key(name) for name in sign} <= present for sign in till.signs))
    return next(fits, ANY_TILL)


def _count_sheet(headers: Sequence[str]) -> Till | None:
    """Our own, in whichever language it was saved. It may have gained a column of remarks."""
    if not 1 < len(headers) <= len(_COUNT_SHEET) + 2:
        return None
    columns = {header: role for header in headers if (role := _count_sheet_names().get(key(header)))}
    has_others = any(role_name(header) not in (None, "other") for header in headers if header not in columns)
    return Till(columns=columns) if {"name", "stock"} <= {*columns.values()} and not has_others else None


@cache
def _count_sheet_names() -> dict[str, str]:
    return {key(text): role for role, heading in _COUNT_SHEET.items() for text in translations_of(heading)}


def is_word(kind: str, text: str) -> bool:
    """Whether the whole text is one of the words of this kind in words.toml."""
    return len(text) <= LONGEST_LABEL and bool(_pattern(kind, "{}").fullmatch(fold(text)))


def mentions(kind: str, text: str) -> bool:
    """Whether the text has a word of this kind in it."""
    return bool(_pattern(kind, r"\b(?:{})\b").search(re.sub(r"[\W_\d]+", " ", fold(text[:LONGEST_LABEL]))))


def is_unit(text: str) -> bool:
    return any(is_word(kind, text) for kind in ("currency", "measure", "other_unit", "days"))


@cache
def numbered(kind: str) -> dict[str, int]:
    """The names of "months" or "weekdays", each with its number from 1."""
    lines = _load("words")[kind]
    ours = {
        fold(name).rstrip("."): number
        for name, number in calendar_names(kind).items()
        if name.rstrip(".").isalpha() and len(name.rstrip(".")) > 2
    }
    return ours | {fold(name): number for number, line in enumerate(lines, 1) for name in line.split()}


@cache
def tills() -> tuple[Till, ...]:
    return tuple(
        Till(**{**entry, "rules": [_rule(rule) for rule in entry.get("rules", ())]})
        for entry in _load("tills")["till"]
    )


def _rule(entry: dict[str, Any]) -> RowRule:
    negated = "is_not" in entry
    pattern = re.compile(fold(entry["is_not" if negated else "is"]))
    action, reason = entry.get("action", "leave out"), entry.get("reason", "")
    return RowRule(entry["column"], pattern, negated, action, reason, entry.get("whole_receipt", False))


@cache
def _names() -> dict[str, tuple[str, int]]:
    names: dict[str, tuple[str, int]] = {}
    for language in _load("columns").values():
        for role, listed in language.items():
            for rank, name in enumerate(listed.split(",")):
                names.setdefault(key(name).translate(_PLAIN_LETTERS), (role, rank))
    return names


@cache
def _pattern(kind: str, frame: str) -> re.Pattern[str]:
    return re.compile(frame.format(fold("|".join(_load("words")["patterns"][kind]))))


@cache
def _tax_clause() -> re.Pattern[str]:
    """Such as "incl. VAT"."""
    with_or_without, tax = (_pattern(kind, "{}").pattern for kind in ("with_tax", "tax"))
    return re.compile(rf"\b(?:{with_or_without}) ?(?:{tax})\b")


@cache
def _load(name: str) -> dict[str, Any]:
    return tomllib.loads(files("resources").joinpath(f"{name}.toml").read_text(encoding="utf-8"))
