"""Chips at the level of wire bytes, for people without hardware and for tests.

Written from the datasheets. It shares no constants or logic with the driver, or
one mistake would pass in both.
"""
