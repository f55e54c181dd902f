"""Run Home Assistant with these arguments, and again whenever it asks for a restart."""

import os
import sys

from homeassistant.__main__ import main
from homeassistant.const import RESTART_EXIT_CODE

if __name__ == "__main__":
    if (code := main()) == RESTART_EXIT_CODE:
        os.execv(sys.executable, sys.orig_argv)
    sys.exit(code)
