"""The few questions that change a first order most."""
