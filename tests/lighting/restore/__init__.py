"""Tests of `lighting/restore`."""
