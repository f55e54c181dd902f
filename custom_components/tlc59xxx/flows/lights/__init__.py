"""The forms for named lights and groups."""
