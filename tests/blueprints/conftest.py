"""Fixtures."""

from .home import hass_config_dir, home

__all__ = ["hass_config_dir", "home"]
