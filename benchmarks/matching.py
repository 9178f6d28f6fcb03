"""Match a simulated wholesaler's list to the demo's items, and time a list of 10,000 lines against 3,000.

python benchmarks/matching.py
"""

import sys
import time
from pathlib import Path

import pandas as pd

sys.path.insert(0, str(Path(__file__).resolve().parent.parent))

from forecasting.shop.matching import Match, match_lines
from tests.shop.wholesaler import demo_products, price_list

MAKERS = (
    "Alder",
    "Birch",
    "Cedar",
    "Damson",
    "Elder",
    "Fennel",
    "Gorse",
    "Hazel",
    "Juniper",
    "Larch",
    "Maple",
)


def measure(title: str, products: pd.DataFrame, lists: list[pd.DataFrame]) -> None:
    start = time.process_time()
    lines = pd.concat(each.drop(columns="sku").join(match_lines(each, products, {})) for each in lists)
    seconds = (time.process_time() - start) / len(lists)
    right, sure, ours = lines["sku"] == lines["truth"], lines["match"] >= Match.NAME, lines["truth"] != ""
    print(
        f"{title}: {len(lines) // len(lists):,} lines, {len(products):,} items, {seconds:.2f} CPU s. "
        f"Of our goods, {(right & sure)[ours].mean():.0%} ticked and {(right & ~sure)[ours].mean():.0%} "
        f"suggested. Wrongly ticked: {(sure & ~right).sum()} of {sure.sum():,}."
    )


if __name__ == "__main__":
    demo = demo_products()
    measure("Demo, 20 lists", demo, [price_list(demo, seed) for seed in range(100, 120)])
    large = pd.concat(
        demo.assign(sku=maker + demo["sku"], name=f"{maker} " + demo["name"]) for maker in MAKERS
    )
    large = large[:3000].reset_index(drop=True)
    measure("Large", large, [price_list(large, 1, others=4)[:10_000]])
