"""Tests of the package `calls`."""
