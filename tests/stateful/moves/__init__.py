"""The moves that a step can make. A move that is impossible does nothing."""
