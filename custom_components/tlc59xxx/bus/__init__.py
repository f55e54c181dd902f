"""One running bus: its layout, its thread and its health."""
