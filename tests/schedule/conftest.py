"""Fixtures."""

import pytest

from ..blueprints.home import hass_config_dir, home  # noqa: F401
from .tank import Tank


@pytest.fixture
def tank(home):  # noqa: F811
    return Tank(home)
