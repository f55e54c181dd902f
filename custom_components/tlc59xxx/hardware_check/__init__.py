"""The hardware check: it measures a bus, judges it, and writes a report.

`run` is the entry point. It calls `measurement`, whose result `verdict` judges and
`report` puts into words. The chips themselves are read by driver/inspection.py.
"""
