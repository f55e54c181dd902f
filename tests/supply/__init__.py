"""Tests of LED supplies: their limits, switches and meters."""
