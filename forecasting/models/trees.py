"""LightGBM, loaded so that it also works on a Windows PC without Microsoft's C++ runtime."""

import sklearn  # noqa: F401  # isort: skip - its own copy of that runtime must be loaded first
import lightgbm

__all__ = ["lightgbm"]
