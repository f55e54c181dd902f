"""Tests of `flows/lights`."""
