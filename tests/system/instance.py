"""A real Home Assistant in its own process, reached through its HTTP API."""

import asyncio
from contextlib import asynccontextmanager, suppress
import os
import re
import shutil
import socket
import subprocess

import aiohttp

from ..project import INTEGRATION, ROOT

SYSTEM_PATH = "/usr/sbin:/usr/bin:/sbin:/bin"
# What Home Assistant says of every custom integration.
UNTESTED = "We found a custom integration tlc59xxx"


def tool(name):
    path = shutil.which(name, path=f"{os.environ['PATH']}:{SYSTEM_PATH}")
    assert path, f"{name} is missing; .ci/run installs it"
    return path


def run(*command, cwd=None):
    """Return a command's output; a failure shows it."""
    done = subprocess.run(
        command,
        cwd=cwd,
        stdin=subprocess.DEVNULL,
        capture_output=True,
        text=True,
        check=False,
    )
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout.strip()


def home_assistant_python(version, *folder):
    return run(ROOT / "scripts" / "setup", version, *folder)


def copy_as_hacs_does(folder):
    shutil.copytree(
        INTEGRATION,
        folder / "custom_components" / INTEGRATION.name,
        ignore=shutil.ignore_patterns("__pycache__"),
    )


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as server:
        return server.getsockname()[1]


async def eventually(check, seconds=30):
    """Wait for a check to pass."""
    async with asyncio.timeout(seconds):
        while not await check():  # noqa: ASYNC110 - another process
            await asyncio.sleep(0.05)


def start_empty(python, folder):
    """Return the context of a Home Assistant that has nothing set up."""
    port = free_port()
    run(python, "-P", ROOT / "scripts" / "seed.py", folder, str(port))
    return start_seeded(python, folder, port)


def start_seeded(python, folder, port):
    runner = ROOT / "scripts" / "run_home_assistant.py"
    command = (python, "-P", runner, "--config", folder, "--skip-pip")
    return start(command, folder, port)


@asynccontextmanager
async def start(command, folder, port, output=None):
    """Run a Home Assistant, which must stop cleanly and not complain of us."""
    process = subprocess.Popen(  # noqa: ASYNC220
        command, cwd=folder, stdout=output, stderr=output
    )
    try:
        url = f"http://127.0.0.1:{port}"
        async with aiohttp.ClientSession(url, raise_for_status=True) as session:
            instance = Instance(url, session, process.pid)
            await eventually(instance.is_running, 120)
            yield instance
        process.terminate()
        assert process.wait(30) == 0
    finally:
        process.kill()
        process.wait()
    records = re.split(r"\n(?=\d{4}-)", (folder / "home-assistant.log").read_text())
    complaints = [
        record
        for record in records
        if "tlc59" in record.lower()
        and re.search("WARNING|ERROR|CRITICAL", record)
        and not any(text in record for text in instance.expected_warnings)
    ]
    assert not complaints, complaints


class Instance:
    def __init__(self, url, session, pid):
        self.url, self.pid = url, pid
        self.expected_warnings = [UNTESTED]
        self._session = session

    async def is_running(self):
        with suppress(aiohttp.ClientError):
            if "Authorization" not in self._session.headers:
                await self._log_in()
            return (await self.get("/api/config"))["state"] == "RUNNING"

    async def get(self, path):
        async with self._session.get(path) as response:
            return await response.json()

    async def text(self, path):
        async with self._session.get(path) as response:
            return await response.text()

    async def post(self, path, **data):
        async with self._session.post(path, json=data) as response:
            return await response.json()

    async def call(self, action, entity_id, **data):
        path = f"/api/services/{action.replace('.', '/')}"
        await self.post(path, entity_id=entity_id, **data)

    async def states(self):
        return {s["entity_id"]: s["state"] for s in await self.get("/api/states")}

    async def wait_for(self, entity_id, state):
        async def has_it():
            return (await self.states()).get(entity_id) == state

        await eventually(has_it)

    async def outputs(self, chip_name):
        """Return what a simulated chip shows, which its diagnostics tell."""
        for entry in await self.get("/api/config/config_entries/entry?domain=tlc59xxx"):
            report = await self.get(
                f"/api/diagnostics/config_entry/{entry['entry_id']}"
            )
            for chip in report["data"].get("chips", {}).values():
                if chip["name"] == chip_name:
                    return chip["simulated_outputs"]
        return []

    async def wait_for_outputs(self, chip_name, check):
        async def passes():
            return (outputs := await self.outputs(chip_name)) and check(outputs)

        await eventually(passes)

    async def _log_in(self):
        client = f"{self.url}/"
        flow = await self.post(
            "/auth/login_flow",
            client_id=client,
            redirect_uri=client,
            handler=["trusted_networks", None],
        )
        form = {
            "client_id": client,
            "grant_type": "authorization_code",
            "code": flow["result"],
        }
        async with self._session.post("/auth/token", data=form) as response:
            token = (await response.json())["access_token"]
        self._session.headers["Authorization"] = f"Bearer {token}"
