"""Tests of the driver package."""
