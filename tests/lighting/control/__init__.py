"""Tests of `lighting/control`."""
