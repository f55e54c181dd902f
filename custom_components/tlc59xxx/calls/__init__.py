"""Turns Home Assistant's calls into actions, and settles who made each."""
