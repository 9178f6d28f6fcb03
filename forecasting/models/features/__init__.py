"""What models are told: the history as items x periods arrays, and the features drawn from it."""
