"""One running bus: its layout, its thread, its state file and its health."""
