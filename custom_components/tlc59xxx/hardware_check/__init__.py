"""The hardware check: it measures a bus, judges it, and writes a report."""
