"""Turns states into frames."""
