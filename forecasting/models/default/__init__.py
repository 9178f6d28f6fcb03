"""The default model: learners pooled over all of a shop's items, each against its own recent level."""
