"""What a config entry says: its layout, its parts, and its deleted chips."""
