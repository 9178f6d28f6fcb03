"""Four families fitted under the newsvendor's loss, after S. L. Gogolev and E. M. Ozhegov.

Each of `linear`, `svr`, `forest` and `boosting` has a `FAMILY` that learns quantiles, and a `fit` that
makes a forecasting model of it.
"""
