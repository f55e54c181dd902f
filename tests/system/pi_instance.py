"""A real Home Assistant on the test host, which plays a Raspberry Pi 4.

To try the real-bus forms by hand: python -m tests.system.pi_instance
The actions of `fake_pi`, in the developer tools, then change the hardware.
"""

import asyncio
from contextlib import asynccontextmanager, suppress
from pathlib import Path
import shutil
from tempfile import TemporaryDirectory

from ..project import ROOT
from .instance import (
    copy_as_hacs_does,
    free_port,
    home_assistant_python,
    run,
    start_seeded,
)


class Pi:
    """The hardware under an instance. tests/system/fake_pi has its actions."""

    def __init__(self, instance):
        self._instance = instance

    async def do(self, action, **data):
        path = f"/api/services/fake_pi/{action}?return_response"
        return (await self._instance.post(path, **data))["service_response"]


@asynccontextmanager
async def start_on_pi(python, folder):
    """Yield a Home Assistant with nothing set up and I²C off, and its hardware."""
    port = _prepare(python, folder)
    async with start_seeded(python, folder, port) as instance:
        yield instance, Pi(instance)


def _prepare(python, folder):
    copy_as_hacs_does(folder)
    fake_pi = folder / "custom_components" / "fake_pi"
    shutil.copytree(ROOT / "tests" / "system" / "fake_pi", fake_pi)
    shutil.copytree(ROOT / "tests" / "host", fake_pi / "host")
    port = free_port()
    run(python, "-P", ROOT / "scripts" / "seed.py", folder, str(port))
    with (folder / "configuration.yaml").open("a") as configuration:
        configuration.write("fake_pi:\n")
    return port


async def _serve(folder):
    async with start_on_pi(home_assistant_python("newest"), folder) as (instance, _):
        print(f"Open {instance.url}, and end with Ctrl+C.", flush=True)  # noqa: T201
        await asyncio.Event().wait()


if __name__ == "__main__":
    with TemporaryDirectory() as temporary, suppress(KeyboardInterrupt):
        asyncio.run(_serve(Path(temporary)))
