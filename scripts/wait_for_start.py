"""Return once a seeded Home Assistant runs. Arguments: PORT PROCESS_ID CONSOLE_LOG."""

from contextlib import suppress
from http.client import HTTPConnection, HTTPException
import json
import os
from pathlib import Path
import sys
import time
from typing import Any
from urllib.parse import urlencode

FORM = {"Content-Type": "application/x-www-form-urlencoded"}


def _ask(port: int, path: str, body: str | None, headers: dict[str, str]) -> Any:
    connection = HTTPConnection("127.0.0.1", port, timeout=30)
    try:
        connection.request("POST" if body else "GET", path, body, headers)
        return json.load(connection.getresponse())
    finally:
        connection.close()


def _log_in(port: int) -> dict[str, str]:
    """Return the header of the one user, whom loopback lets in."""
    client = {"client_id": f"http://127.0.0.1:{port}/"}
    start = {"redirect_uri": client["client_id"], "handler": ["trusted_networks", None]}
    code = _ask(port, "/auth/login_flow", json.dumps(client | start), {})["result"]
    grant = {"grant_type": "authorization_code", "code": code}
    token = _ask(port, "/auth/token", urlencode(client | grant), FORM)["access_token"]
    return {"Authorization": f"Bearer {token}"}


def main(port: int, process_id: int, console_log: Path) -> None:
    """Poll its state, and fail with the end of its output if it stops."""
    user = None
    while True:
        try:
            os.kill(process_id, 0)
        except ProcessLookupError:
            sys.exit("\n".join(console_log.read_text().splitlines()[-20:]))
        with suppress(OSError, HTTPException, ValueError):
            try:
                user = user or _log_in(port)
            except KeyError:
                return  # It answers, and someone has given it more users or a login.
            if _ask(port, "/api/config", None, user)["state"] == "RUNNING":
                return
        time.sleep(0.5)


if __name__ == "__main__":
    main(int(sys.argv[1]), int(sys.argv[2]), Path(sys.argv[3]))
