"""What the three published models share: a history as rows of predictors, and least squares on them."""
