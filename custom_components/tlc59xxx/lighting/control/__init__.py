"""Turns commands into new states."""
