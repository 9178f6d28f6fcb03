"""The demo shop: a simulated grocer whose true demand is known."""

from forecasting.demo.demo_shop import open_demo_shop, reset_demo_shop
from forecasting.demo.simulator import Simulation, simulate_shop

__all__ = ["Simulation", "open_demo_shop", "reset_demo_shop", "simulate_shop"]
