"""The forms for chips."""
