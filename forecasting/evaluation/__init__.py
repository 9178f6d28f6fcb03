"""Back-tests on a shop's own sales: money earned, the models side by side, and the published comparisons."""

from forecasting.evaluation.beside import PUBLISHED, published_forecasts
from forecasting.evaluation.comparing import STUDIES, compare
from forecasting.evaluation.money import POLICIES, MoneyReport, money_report
from forecasting.evaluation.promotions import list_promotions
from forecasting.evaluation.results import Comparison, StudyTable, format_figure
from forecasting.evaluation.sell_outs import LOST_SALES_WEEKS, lost_sales

__all__ = [
    "LOST_SALES_WEEKS",
    "POLICIES",
    "PUBLISHED",
    "STUDIES",
    "Comparison",
    "MoneyReport",
    "StudyTable",
    "compare",
    "format_figure",
    "list_promotions",
    "lost_sales",
    "money_report",
    "published_forecasts",
]
