"""Items that are probably one, spelt in two ways."""

from collections import defaultdict

import numpy as np
import pandas as pd

from forecasting.shop.names import parse_name
from forecasting.shop.notes import labels_of
from forecasting.shop.products import sold_lately
from forecasting.shop.records import Records

_LEAST_LIKENESS = 85
_LETTERS_PER_SLIP = 5  # so that "pear" and "peas" stay apart


def near_duplicates(records: Records) -> pd.DataFrame:
    """`sku` and its `twin`, which sold less lately. Their names differ by no more than a slip of the finger.

    A pair is left out if neither sells any more, or once the twin `replaces` anything. Replacing itself is
    how the manager says that it is its own.
    """
    from rapidfuzz import fuzz, process

    products = records.products[~records.products["sku"].isin(records.links["sku"])]
    lately = sold_lately(records.sales)
    sold = products["sku"].map(lately).fillna(0)
    products = products.iloc[np.argsort(-sold.to_numpy(), kind="stable")]
    by_size = defaultdict(list)
    for sku, label, replaces in zip(products["sku"], labels_of(products), products["replaces"], strict=True):
        name = parse_name(label)
        numbers = tuple(word for word in name.words if word[0].isdigit())
        if len(name.words) > len(numbers) and replaces != sku:
            by_size[name.sizes, name.counts, numbers].append((sku, name.words))
    pairs: dict[str, str] = {}
    for items in by_size.values():
        texts = ["".join(words) for _, words in items]
        likeness = process.cdist(
            texts, texts, scorer=fuzz.ratio, score_cutoff=_LEAST_LIKENESS, dtype=np.uint8
        )
        for first, second in zip(*np.nonzero(np.triu(likeness, 1)), strict=True):
            (sku, words), (twin, other_words) = items[first], items[second]
            if texts[first] == texts[second] or _is_a_slip(words, other_words):
                pairs.setdefault(twin, pairs.get(sku, sku))
    found = pd.DataFrame({"sku": list(pairs.values()), "twin": list(pairs)}, dtype="str")
    is_heir = found["twin"].isin(products["sku"][products["replaces"] != ""])
    return found[(found["sku"].isin(lately.index) | lately.empty) & ~is_heir]


def _is_a_slip(words: tuple[str, ...], others: tuple[str, ...]) -> bool:
    from rapidfuzz.distance import OSA

    if len(words) != len(others):
        return False
    differing = [pair for pair in zip(words, others, strict=True) if pair[0] != pair[1]]
    return all(OSA.distance(*pair) == 1 and max(map(len, pair)) >= _LETTERS_PER_SLIP for pair in differing)
