"""Tests of the simulator against the datasheets."""
