"""Run Home Assistant with these arguments, and again whenever it asks for a restart."""

import os
import sys
from typing import Any

from zeroconf import Zeroconf

from homeassistant.__main__ import main
from homeassistant.const import RESTART_EXIT_CODE


def keep_mdns_on_loopback() -> None:
    """Keep mDNS off the network. Home Assistant has no setting for that."""
    start = Zeroconf.__init__

    def start_on_loopback(zeroconf: Zeroconf, **_: Any) -> None:
        # Only with `unicast` does it leave port 5353 of all addresses alone.
        start(zeroconf, interfaces=["127.0.0.1"], unicast=True)

    Zeroconf.__init__ = start_on_loopback


if __name__ == "__main__":
    keep_mdns_on_loopback()
    if (code := main()) == RESTART_EXIT_CODE:
        os.execv(sys.executable, sys.orig_argv)
    sys.exit(code)
