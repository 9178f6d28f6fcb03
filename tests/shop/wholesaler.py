"""The demo's items as a simulated wholesaler would list them, among goods that are only nearly ours."""

import re

import numpy as np
import pandas as pd

from forecasting import tables
from forecasting.demo.catalogue import list_range

SIZE = re.compile(r"([\d.]+) (g|kg|ml|cl|L)$")
IN_OTHER_UNITS = {
    "g": (0.001, "kg"),
    "kg": (1000, "gr"),
    "ml": (0.1, "cl"),
    "cl": (10, "ml"),
    "L": (1000, "ml"),
}
OTHER_KINDS = (
    "Organic",
    "Light",
    "Mini",
    "Gluten Free",
    "Diet",
    "Smoked",
    "Extra",
    "Vegan",
    "Value",
    "Spicy",
)


def demo_products():
    goods = list_range()
    return tables.conform(goods.assign(sku=[f"{number:04}" for number in goods.index]), tables.PRODUCTS)


def price_list(products, seed, others=2):
    """`truth` is our sku, or "". A third of our items are left out, so their look-alikes stand alone."""
    random, lines = np.random.default_rng(seed), []
    names = set(products["name"])
    for item in products.itertuples():
        listed = [(item.name, item.sku)] * (random.random() > 1 / 3)
        listed += [(name, "") for name in {look_alike(item.name, random) for _ in range(others)} - names]
        lines += [
            {
                "name": reworded(name, item, random),
                "truth": sku,
                "pack": item.pack or np.nan,
                "cost": 0.6 * item.price,
            }
            for name, sku in sorted(listed)
        ]
    table = pd.DataFrame(lines).sample(frac=1, random_state=seed, ignore_index=True)
    codes = [f"W{number}" for number in table.index]
    return tables.conform(table, tables.SUPPLIER_LINES).assign(
        supplier_code=codes, key=codes, truth=table["truth"]
    )


def look_alike(name, random):
    if random.random() < 0.6:
        factor = random.choice([0.5, 2, 1.5])
        if SIZE.search(name):
            return SIZE.sub(lambda size: f"{float(size[1]) * factor:g} {size[2]}", name)
        if re.search(r"x\d+$", name):
            return re.sub(r"x(\d+)$", lambda count: f"x{int(count[1]) * 2}", name)
        return f"{name} {random.choice([200, 500])} g"
    return f"{random.choice([kind for kind in OTHER_KINDS if kind not in name])} {name}"


def reworded(name, item, random):
    size = SIZE.search(name)
    words, amount = SIZE.sub("", name).split(), ""
    if size:
        factor, unit = IN_OTHER_UNITS[size[2]] if random.random() < 0.3 else (1, size[2])
        amount = (
            f"{item.pack:g}x" * (random.random() < 0.6 and item.pack > 1)
            + f"{float(size[1]) * factor:g}{unit}"
        )
    style = random.random()
    if style < 0.2:
        words = [word[0] + re.sub("[aeiou]", "", word[1:]) if len(word) > 5 else word for word in words]
    elif style < 0.4:
        words = [word[:4] if len(word) > 6 else word for word in words]
    elif style < 0.6 and size:
        words = [words[-1] + ",", *words[:-1]]
    return " ".join([*[item.brand] * (random.random() < 0.3), *words, amount]).upper().strip()
