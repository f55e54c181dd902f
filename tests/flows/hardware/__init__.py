"""Tests of `flows/hardware`."""
