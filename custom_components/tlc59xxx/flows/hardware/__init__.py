"""The forms for a bus's adapter, pins and options."""
