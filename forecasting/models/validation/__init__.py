"""Judge models by forecasts of the shop's own past."""
