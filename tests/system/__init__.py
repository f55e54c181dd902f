"""Tests with nothing faked: a real Home Assistant, browser or kernel."""
