import tracemalloc
from collections import Counter

from tests.tills.damage import SAMPLES, survive


def test_damaged_files_give_a_result_or_a_clear_refusal(tmp_path):
    outcomes = Counter(survive(seed, tmp_path / "damaged.csv") for seed in range(12 * len(SAMPLES)))
    assert min(outcomes["read"], outcomes["refused"]) > 20


def test_damaged_files_take_little_memory(tmp_path):
    tracemalloc.start()
    try:
        for seed in range(1000, 1000 + len(SAMPLES)):
            survive(seed, tmp_path / "damaged.csv")
        assert tracemalloc.get_traced_memory()[1] < 100 * 2**20
    finally:
        tracemalloc.stop()
