"""From till exports to order sheets, without Qt. Only `forecasting.api` is public."""

__version__ = "0.2.0"
