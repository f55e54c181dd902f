"""Tests of `flows/chips`."""
