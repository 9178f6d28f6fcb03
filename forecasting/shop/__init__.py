"""What is known about a shop: merged from loose files, or kept in the shop file."""

from forecasting.shop.merge import combine
from forecasting.shop.records import Records, Settings

__all__ = ["Records", "Settings", "combine"]
