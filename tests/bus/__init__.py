"""Tests of the package `bus`."""
