"""Fixtures."""

import pytest


@pytest.fixture(autouse=True)
def loopback(socket_enabled):
    """Allow sockets, which the test plugin keeps to 127.0.0.1."""
