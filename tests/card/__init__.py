"""Tests of the package `card`."""
