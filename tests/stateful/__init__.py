"""Random steps on a simulated bus, and a model of what should be lit after each."""
