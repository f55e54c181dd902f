"""Fixtures."""

import pytest


@pytest.fixture(autouse=True)
def loopback(socket_enabled):
    """Allow sockets, to reach the Home Assistant that a test starts on 127.0.0.1."""
