"""Tests of what lights show, through Home Assistant."""
