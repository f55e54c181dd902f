"""Tests of `lighting/effects`."""
