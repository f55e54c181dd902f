"""The switches and meters of LED supplies."""
