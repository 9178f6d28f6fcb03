"""K. S. Pivkin's panel regression: one least-squares model over the items of each product group."""

from forecasting.models.published.pivkin.model import Regression, fit, fit_rows

__all__ = ["Regression", "fit", "fit_rows"]
