"""The published models, as their papers describe them."""
