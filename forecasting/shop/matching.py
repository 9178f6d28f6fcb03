"""Finding our items in a supplier's list: by barcode, by code, then by likeness of name.

A match is sure only if nothing in the two names is left unexplained. Anything less is a suggestion.
"""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Mapping
from enum import IntEnum
from typing import TypeVar

import numpy as np
import pandas as pd

from forecasting.shop.names import Name, parse_name
from forecasting.shop.notes import labels_of
from forecasting.tills.tables.matching import SHORTEST_BARCODE

Value = TypeVar("Value")

_LEAST_LIKENESS = 62  # of 100, for a suggestion
_OTHER_SIZE_PENALTY = 15
_STANDING_BONUS = 4  # enough to settle a near tie
_CANDIDATES = 4  # lines that are looked at closely, for each item
_ITEMS_AT_ONCE = 1000
_DEAREST = 1.5  # times our price; a higher cost is probably that of a case, or of other goods


class Match(IntEnum):
    """How a line was found. From NAME up, it is sure."""

    NONE = 0
    OTHER_SIZE = 1
    ALIKE = 2
    NAME = 3
    CODE = 4
    BARCODE = 5
    REMEMBERED = 6


def match_lines(
    lines: pd.DataFrame, products: pd.DataFrame, remembered: Mapping[str, str], selling: Collection[str] = ()
) -> pd.DataFrame:
    """The `sku` and `match` of each of one supplier's distinct lines, which have a `key`.

    `remembered` gives the sku for a key or for their code; "" for goods that are not ours. Tills keep old
    items under the same name, so those still `selling` come first, and then those bought from this supplier.
    """
    lines, products = lines.reset_index(drop=True), products.reset_index(drop=True)
    is_theirs = products["supplier"].isin(lines["supplier"].unique()) & (products["supplier"] != "")
    standing = (2 * products["sku"].isin(selling) + is_theirs).to_numpy()
    skus = products["sku"].to_numpy(object)
    sku, match = np.full(len(lines), "", object), np.zeros(len(lines), int)

    def take(found: Iterable[tuple[int, str, Match]]) -> None:
        for line, own, how in found:
            if not match[line]:
                sku[line], match[line] = own, how

    known = {"", *skus}
    keys = enumerate(lines["key"].tolist())
    take((at, remembered[key], Match.REMEMBERED) for at, key in keys if remembered.get(key) in known)
    for theirs in ("barcode", "supplier_code"):
        for ours in ("barcode", "sku"):
            pairs = _equal(_digits(lines[theirs]), _digits(products[ours]))
            if "barcode" in (theirs, ours):
                take((line, skus[item], Match.BARCODE) for line, item in pairs)

    our_names = [parse_name(name) for name in labels_of(products).tolist()]
    wording = _Wording(our_names, products["brand"].tolist())
    their_names = [wording.spelt_out(parse_name(name)) for name in lines["name"].tolist()]
    # Two shops' short codes coincide too easily to be trusted against the names.
    unnamed = products["name"].isin([""]) | (products["name"] == products["sku"])
    for line, item in _equal(lines["supplier_code"].str.casefold(), products["sku"].str.casefold()):
        ours_, theirs_ = our_names[item], their_names[line]
        agree = ours_.sizes == theirs_.sizes and set(ours_.words) <= set(theirs_.words)
        if agree or not theirs_.words or (unnamed[item] and len(skus[item]) >= SHORTEST_BARCODE):
            take([(line, skus[item], Match.CODE)])

    def still_open() -> tuple[list[int], list[int]]:
        return np.flatnonzero(match == 0).tolist(), np.flatnonzero(~products["sku"].isin(sku)).tolist()

    packs, costs, prices = (each.to_numpy() for each in (lines["pack"], lines["cost"], products["price"]))
    free_lines, free_items = still_open()
    same = wording.same_goods({line: their_names[line] for line in free_lines}, packs, standing)
    free = set(free_items)
    take(
        (line, skus[item], Match.NAME)
        for line, item in same
        if item in free and not costs[line] > _DEAREST * prices[item]
    )
    free_lines, free_items = still_open()
    alike = _most_alike(
        [wording.guessed(their_names[line]) for line in free_lines],
        [our_names[item] for item in free_items],
        standing[free_items],
    )
    take((free_lines[line], skus[free_items[item]], how) for line, item, how in alike)
    return pd.DataFrame({"sku": pd.array(sku, dtype="str"), "match": match})


class _Wording:
    """Our items' words, against which a supplier's abbreviations are read."""

    def __init__(self, names: list[Name], brands: list[str]) -> None:
        self._names = names
        brand_words = {brand: parse_name(brand).words for brand in set(brands)}
        self._items: dict[tuple[str, ...], list[int]] = defaultdict(list)
        for item, (name, brand) in enumerate(zip(names, brands, strict=True)):
            for words in {tuple(sorted({*name.words, *more})) for more in ((), brand_words[brand])}:
                self._items[words].append(item)
        self._words = {word for words in self._items for word in words}
        self._brands = {word for words in brand_words.values() for word in words}
        self._skeletons = _sole((_without_vowels(word), word) for word in self._words if word.isalpha())
        self._starts = _sole((word[:cut], word) for word in self._words for cut in range(3, len(word)))

    def spelt_out(self, name: Name) -> Name:
        """CHCKN can only be our "chicken"."""
        words = (
            word if word in self._words or len(word) < 4 else self._skeletons.get(word, word)
            for word in name.words
        )
        return name._replace(words=tuple(words))

    def guessed(self, name: Name) -> Name:
        """CHOC is probably our "chocolate", but LIME need not be our "limeade"."""
        words = (
            word if word in self._words else self._starts.get(word) or self._skeletons.get(word, word)
            for word in name.words
        )
        return name._replace(words=tuple(words))

    def same_goods(
        self, theirs: Mapping[int, Name], packs: np.ndarray, standing: np.ndarray
    ) -> list[tuple[int, int]]:
        """Lines and items, where each has no other partner of as high a standing."""
        pairs = []
        for line, name in theirs.items():
            named = self._items.get(tuple(sorted(set(name.words))), ()) if name.words else ()
            same = [item for item in named if self._agree(name, self._names[item], packs[line])]
            pairs += [(line, item) for item in same if standing[item] == standing[same].max()]
        lines, items = (Counter(pair[side] for pair in pairs) for side in (0, 1))
        return [(line, item) for line, item in pairs if lines[line] == items[item] == 1]

    def _agree(self, theirs: Name, ours: Name, pack: float) -> bool:
        # With no size to tell them apart, milk chocolate could be chocolate milk.
        in_order = [word for word in theirs.words if word in ours.words] == list(ours.words)
        return (
            theirs.sizes == ours.sizes
            and ours.counts <= theirs.counts <= ours.counts | {pack}
            and (in_order or bool(ours.sizes))
        )


def _most_alike(theirs: list[Name], ours: list[Name], standing: np.ndarray) -> list[tuple[int, int, Match]]:
    """The best pairs first, with no line or item in two of them."""
    from rapidfuzz import fuzz, process

    if not theirs or not ours:
        return []
    their_texts, our_texts = ([" ".join(sorted(name.words)) for name in side] for side in (theirs, ours))
    # The sizes go in too, or the same goods in five other sizes would crowd out the right one.
    their_full, our_full = (
        [" ".join((text, *sorted(name.sizes))) for text, name in zip(texts, side, strict=True)]
        for texts, side in ((their_texts, theirs), (our_texts, ours))
    )
    scored, most = [], min(_CANDIDATES, len(theirs))
    for start in range(0, len(ours), _ITEMS_AT_ONCE):
        some = our_full[start : start + _ITEMS_AT_ONCE]
        likeness = process.cdist(some, their_full, scorer=fuzz.ratio, dtype=np.uint8)
        for item, row in enumerate(likeness, start):
            for line in np.argpartition(row, -most)[-most:].tolist():
                texts = our_texts[item], their_texts[line]
                differs = (
                    bool(ours[item].sizes and theirs[line].sizes) and ours[item].sizes != theirs[line].sizes
                )
                score = (
                    fuzz.ratio(*texts) + fuzz.token_set_ratio(*texts)
                ) / 2 - _OTHER_SIZE_PENALTY * differs
                if score >= _LEAST_LIKENESS and all(texts):
                    score += _STANDING_BONUS * standing[item]
                    scored.append((-score, line, item, Match.OTHER_SIZE if differs else Match.ALIKE))
    pairs, lines_taken, items_taken = [], set(), set()
    for _, line, item, how in sorted(scored):
        if line not in lines_taken and item not in items_taken:
            pairs.append((line, item, how))
            lines_taken.add(line)
            items_taken.add(item)
    return pairs


def _equal(theirs: pd.Series, ours: pd.Series) -> list[tuple[int, int]]:
    """Lines and items with the same text, which no other item has."""
    items = _sole((text, item) for item, text in enumerate(ours.tolist()) if text)
    return [(line, items[text]) for line, text in enumerate(theirs.tolist()) if text in items]


def _digits(codes: pd.Series) -> pd.Series:
    bare = codes.str.lstrip("0")
    return bare.where(bare.str.isdigit() & (bare.str.len() >= SHORTEST_BARCODE), "")


def _without_vowels(word: str) -> str:
    return word[0] + "".join(letter for letter in word[1:] if letter not in "aeiou")


def _sole(pairs: Iterable[tuple[str, Value]]) -> dict[str, Value]:
    """The keys that have just one value."""
    found = defaultdict(set)
    for key, value in pairs:
        found[key].add(value)
    return {key: values.pop() for key, values in found.items() if len(values) == 1}
