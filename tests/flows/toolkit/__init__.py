"""Tests of `flows/toolkit`."""
