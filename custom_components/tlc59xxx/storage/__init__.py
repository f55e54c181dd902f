"""Saves a bus's states in its state file, and loads them again.

Read the folder in this order:

1. `state_file` is the way in. It decides what is saved, and what a loaded file means.
2. `record_format` has the records of lights, chips and supplies.
3. `write_timing` decides when the file is written.
4. `migration` converts the files of earlier releases.
"""
