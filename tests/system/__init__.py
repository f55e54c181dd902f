"""Tests on a real kernel, a real Home Assistant and a real browser."""
