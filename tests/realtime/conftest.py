"""A sender on loopback."""

import pytest

from .network import Network


@pytest.fixture
def network(rig, socket_enabled):
    return Network(rig)
