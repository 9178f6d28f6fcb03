import pandas as pd
import pytest

from forecasting.sheets.model import Column, total_row

COLUMNS = [
    Column("name", "Item", "text", 20),
    Column("order", "Order", "quantity", 8),
    Column("value", "Value", "money", 8),
]


@pytest.mark.parametrize(
    ("weighed", "units"), [([False, False], 10.5), ([True, True], 10.5), ([True, False], None)]
)
def test_kilograms_and_pieces_are_not_added_together(weighed, units):
    lines = pd.DataFrame({"order": [4.5, 6], "value": [5.5, 7], "weighed": weighed})
    assert total_row(lines, COLUMNS, "Total", ["order", "value"]) == ["Total", units, 12.5]
