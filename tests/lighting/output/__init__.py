"""Tests of `lighting/output`."""
