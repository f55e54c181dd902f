"""Tests of simulated chips under a real Home Assistant, browser or kernel."""
