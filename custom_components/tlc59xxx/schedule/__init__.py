"""Schedules: their programs, the programs' tables, and the caller that runs them."""
