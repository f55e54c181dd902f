"""Tests of the package `realtime`."""
