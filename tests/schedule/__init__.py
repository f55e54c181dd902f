"""Schedules: their tables, their days, and what they do to lamps."""
