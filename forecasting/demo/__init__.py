"""The demo shop: a simulated grocer whose true demand is known."""

from forecasting.demo.simulator import Simulation, simulate_shop

__all__ = ["Simulation", "simulate_shop"]
