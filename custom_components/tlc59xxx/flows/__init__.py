"""The forms that add and reconfigure a bus and its subentries.

config_flow.py, one folder up, is the entry point. Read `toolkit/` first, which all
forms use. `hardware/` is for a bus's adapter, pins and options, `chips/` for chips, and
`lights/` for named lights and groups. `supply` and `schedule` are one flow each.
"""
