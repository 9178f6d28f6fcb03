"""The censored ensemble of E. M. Ozhegov and D. Teterina, for demand that piles up at zero."""

from forecasting.models.published.ensemble.model import fit

__all__ = ["fit"]
