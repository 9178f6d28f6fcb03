"""Telling how a file's text is stored."""

import codecs
import re
from collections.abc import Callable

from forecasting.i18n import tr, tr_later
from forecasting.tills.formats.cells import unusable
from forecasting.tills.questions import Choice, Question
from forecasting.tills.vocabulary import role_of

ALPHABETS = {
    "cp1252": tr_later("Western European"),
    "cp1251": tr_later("Cyrillic"),
    "cp932": tr_later("Japanese"),
    "cp1250": tr_later("Central European"),
    "cp866": tr_later("Cyrillic, from DOS"),
    "cp850": tr_later("Western European, from DOS"),
    "cp1253": tr_later("Greek"),
    "cp1254": tr_later("Turkish"),
    "gbk": tr_later("Chinese"),
    "cp949": tr_later("Korean"),
}
_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
]
_BLOCK = 1 << 22
_SAMPLE = 1 << 15
_SURE = 0.9  # the share of words that must look natural
_SIGNS = "\xa0€£¥°№«»“”„‘’–—…®©™×·½¼¾²³µºª´§¡¿"
_WESTERN = "àáâãäåæçèéêëíîïñòóôõöøùúûüìßœ"


def to_utf8(data: bytes, chosen: str | None) -> bytes:
    """The text as UTF-8 with no byte-order mark. What the file shows about itself beats `chosen`."""
    if wide := _wide_encoding(data):
        try:
            return data.decode(wide).encode()
        except UnicodeError:
            raise unusable(tr("Its text is damaged or cut short.")) from None
    data = data.removeprefix(codecs.BOM_UTF8)
    if len(re.findall(rb"[\x00-\x08\x0e-\x19]", data[:4096])) > 4 + len(data[:4096]) // 20:
        raise unusable(tr("It is not a table of text or a spreadsheet."))
    if (bad := _first_bad_byte(data)) is None:
        return data
    if chosen and codec(chosen) == "utf-8":
        text = data.decode("utf-8", "surrogateescape")
        return re.sub("[\udc80-\udcff]", _as_western, text).encode()
    if not chosen and _is_mostly_utf8(data, bad):
        row = data.count(b"\n", 0, bad) + 1
        cause = tr(
            "Line {row} has a letter in another encoding than the rest of the file, which is UTF-8.",
            row=row,
        )
        choices = (Choice("utf-8", tr("Read it anyway; that letter may come out wrong")),)
        raise Question("", cause, tr("Retype it, or read the file anyway."), "encoding", choices)
    name = codec(chosen) if chosen else code_page(_sample(data, bad))
    try:
        return data.decode(name).encode()
    except UnicodeError:
        raise _which_alphabet(
            _sample(data, bad), tr("Its text is not in the encoding {name}.", name=name)
        ) from None


def codec(name: str) -> str:
    try:
        b"a".decode(name, "ignore")
    except (LookupError, ValueError):
        raise unusable(
            tr("'{name}' is not a known encoding.", name=name), tr("Give one such as utf-8 or cp1251.")
        ) from None
    return codecs.lookup(name).name


def code_page(sample: bytes) -> str:
    """The code page in which the sample has known column names, or else natural words. Asks if unsure."""
    texts = _decodings(sample)
    known = {name: _known_headers(text) for name, text in texts.items()}
    if any(known.values()):
        # The header's few letters may be the same in several code pages.
        texts = {name: text for name, text in texts.items() if known[name] == max(known.values())}
        if "cp1252" in texts and _share(texts["cp1252"], _is_western) < _SURE and len(texts) > 1:
            del texts["cp1252"]
            texts = {name: text for name, text in texts.items() if not re.search(r"\w[³¹¿œŸ]", text)} or texts
        if "cp1252" in texts or len(set(texts.values())) == 1:
            return next(iter(texts))
    natural = [
        name for name, test in _NATURAL.items() if name in texts and _share(texts[name], test) >= _SURE
    ]
    if len(natural) == 1 or (natural and len({texts[name] for name in natural}) == 1):
        return natural[0]
    raise _which_alphabet(sample, tr("The file does not say which alphabet (encoding) its text is in."))


def _which_alphabet(sample: bytes, cause: str) -> Question:
    import charset_normalizer

    # Its guess is often wrong on a few item names, so it only decides the order of the choices.
    guesses = [
        codec(match.encoding) for match in charset_normalizer.from_bytes(sample, cp_isolation=[*ALPHABETS])
    ]
    texts = _decodings(sample)
    choices: dict[str, str] = {}
    # The example is the cell that tells most of them apart.
    cells = [cell.strip() for cell in re.split(rb'[\x00-\x1f,;"]', sample) if not cell.isascii()][:200] or [
        b""
    ]
    example = max(cells, key=lambda cell: len({cell.decode(name, "replace") for name in texts}))
    for name in sorted(texts, key=lambda name: (-_known_headers(texts[name]), [*guesses, name].index(name))):
        choices.setdefault(example.decode(name, "replace")[:40], name)
    offered = tuple(Choice(name, f"{tr(ALPHABETS[name])}: {word}") for word, name in choices.items())
    return Question("", cause, tr("Choose the one that reads properly."), "encoding", offered)


def _wide_encoding(data: bytes) -> str | None:
    for mark, name in _MARKS:
        if data.startswith(mark):
            return name
    even, odd = data[:2000:2], data[1:2000:2]
    for high, low, name in ((odd, even, "utf-16-le"), (even, odd, "utf-16-be")):
        if high.count(0) + high.count(4) > 0.6 * len(high) > 1 and low.count(0) < 0.05 * len(low):
            return name
    return None


def _first_bad_byte(data: bytes) -> int | None:
    """Checked block by block, since the decoded whole of a large file may take four times its size."""
    start = len(data) if data.isascii() else 0
    while start < len(data):
        end = start + _BLOCK
        try:
            start += codecs.utf_8_decode(data[start:end], "strict", end >= len(data))[1]
        except UnicodeDecodeError as error:
            return start + error.start
    return None


def _is_mostly_utf8(data: bytes, bad: int) -> bool:
    text = data[max(0, bad - _BLOCK) : bad + _BLOCK].decode("utf-8", "replace")
    wrong = text.count("\ufffd")
    return len(text) - len(text.encode("ascii", "ignore")) - wrong >= 2 * wrong


def _as_western(match: re.Match[str]) -> str:
    return match[0].encode("utf-8", "surrogateescape").decode("cp1252", "replace")


def _sample(data: bytes, bad: int) -> bytes:
    start = max(data.rfind(b"\n", max(0, bad - _SAMPLE), bad) + 1, bad - _SAMPLE)
    lines = data[start : start + _BLOCK].splitlines()
    whole = lines if start + _BLOCK >= len(data) else lines[:-1] or lines
    sample = b"\n".join(line for line in dict.fromkeys(whole) if not line.isascii())
    return sample if len(sample) <= _SAMPLE else sample[:_SAMPLE].rpartition(b"\n")[0] or sample[:_SAMPLE]


def _decodings(sample: bytes) -> dict[str, str]:
    texts = {name: sample.decode(name, "replace") for name in ALPHABETS}
    return {name: text for name, text in texts.items() if "\ufffd" not in text}


def _known_headers(text: str) -> int:
    cells = {cell for cell in re.split(r'[,;\t|\n"<>]', text[:2000]) if re.search(r"(?![\x00-\x7f])\w", cell)}
    # A wrong code page can turn a letter into a sign, which header names ignore.
    return sum(
        bool(role_of(cell)) for cell in cells if re.fullmatch(r"[\w\x20-\x7e]{3,}|[\u4e00-\u9fff]{2}", cell)
    )


def _share(text: str, is_natural: Callable[[str], bool]) -> float:
    words = {word for word in re.split(f"[\\x00-@\\[-`{{-\\x7f{_SIGNS}]+", text) if not word.isascii()}
    glued = set(re.findall("[A-Za-z][£¥³¼½¾][a-z]|[Ѐ-ӿ][№°·]+[Ѐ-ӿ]", text))
    # Longer words say more: a lone letter looks natural in most alphabets.
    total = sum(len(word) for word in words | glued)
    return sum(len(word) for word in words if is_natural(word)) / total if total else 1.0


def _is_western(word: str) -> bool:
    accents = [letter for letter in word.lower() if not letter.isascii()]
    in_a_run = re.search(r"[^\x00-\x7f]{3}", word) or len(accents) == len(word) > 1
    return (
        all(letter in _WESTERN for letter in accents) and not in_a_run and (len(word) > 1 or word in "àÀéÉ")
    )


def _is_cyrillic(word: str) -> bool:
    usual_case = re.fullmatch("(?:[А-ЯЁІЇЄҐ]?[а-яёіїєґi]{2,})+|[А-ЯЁІЇЄҐI]+|[А-ЯЁІЇЄҐ]?[а-яёіїєґ]", word)
    unsayable = re.search(
        "^[ъыь]|[бвгджзклмнпрстфхцчшщ]{6}|[аеиоуыэюя][ъыь]|[бвгджзклмнпрстфхцчшщ]й", word.lower()
    )
    return bool(usual_case) and not unsayable


def _is_japanese(word: str) -> bool:
    """Full-width kana, or common kanji. Other alphabets come out as half-width kana and rare kanji."""
    common = [
        c for c in word if not c.isascii() and b"\x81\x40" <= c.encode("cp932", "replace") <= b"\x98\x72"
    ]
    return bool(re.search("[ぁ-ヶ]", word)) or len(common) == len(word)


_NATURAL = {"cp1252": _is_western, "cp1251": _is_cyrillic, "cp932": _is_japanese}
