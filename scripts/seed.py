"""Prepare a Home Assistant configuration that opens on loopback with no login.

Run it with the Python of the Home Assistant that will use it: seed.py FOLDER PORT
"""

import json
from pathlib import Path
import sys
from typing import Any

from homeassistant.components.http import config as http_config
from homeassistant.components.onboarding.const import STEPS
from homeassistant.util import dt as dt_util

CONFIGURATION = """\
homeassistant:
  name: TLC59xxx
  country: US
  auth_providers:
    - type: trusted_networks
      trusted_networks: [127.0.0.1]
      allow_bypass_login: true
frontend:
energy:
recorder:
logger:
  filters:
    # Cameras and speech need libturbojpeg and ffmpeg. Lights do not.
    homeassistant.components.camera.img_util: [libturbojpeg]
    haffmpeg.core: [FFmpeg fails]
    haffmpeg.tools: [Error starting FFmpeg]
automation: !include automations.yaml
scene: !include scenes.yaml
script: !include scripts.yaml
"""


def store(folder: Path, key: str, data: Any, version: int = 1, minor: int = 1) -> None:
    """Write a file as Home Assistant's storage helper does."""
    content = {"version": version, "minor_version": minor, "key": key, "data": data}
    (folder / ".storage").mkdir(parents=True, exist_ok=True)
    (folder / ".storage" / key).write_text(json.dumps(content))


def config_entry(
    entry_id: str, domain: str, title: str, **fields: Any
) -> dict[str, Any]:
    """Return a config entry as it is stored."""
    now = dt_util.utcnow().isoformat()
    return {
        "entry_id": entry_id,
        "domain": domain,
        "title": title,
        "created_at": now,
        "modified_at": now,
        "data": {},
        "options": {},
        "subentries": [],
        "disabled_by": None,
        "discovery_keys": {},
        "pref_disable_new_entities": False,
        "pref_disable_polling": False,
        "source": "user",
        "unique_id": None,
        "version": 1,
        "minor_version": 1,
    } | fields


def listen_on(folder: Path, port: int) -> None:
    """Bind to loopback. In YAML, this would be taken back after five minutes."""
    stable = http_config.HTTP_STORAGE_SCHEMA(
        {"server_host": "127.0.0.1", "server_port": port}
    )
    stable |= {
        "created_at": dt_util.utcnow().isoformat(),
        "error": None,
        "error_message": None,
    }
    data = {"stable": stable, "pending": None, "yaml_migration_done": True}
    store(
        folder,
        "http",
        data,
        http_config.STORAGE_VERSION,
        http_config.STORAGE_MINOR_VERSION,
    )


def seed(folder: Path, entries: list[dict[str, Any]]) -> None:
    """Write a configuration with one user, onboarding done, and these entries."""
    store(folder, "onboarding", {"done": STEPS}, version=4)
    owner = {
        "id": "owner",
        "name": "Demo",
        "group_ids": ["system-admin"],
        "is_owner": True,
        "is_active": True,
        "system_generated": False,
        "local_only": True,
    }
    groups = [{"id": "system-admin", "name": "Administrators"}]
    store(
        folder,
        "auth",
        {"users": [owner], "groups": groups, "credentials": [], "refresh_tokens": []},
    )
    if (Path(http_config.__file__).parent.parent / "marketplace").is_dir():
        # Left alone, it sets itself up and reaches for the internet.
        entries = [
            *entries,
            config_entry(
                "marketplace", "marketplace", "Marketplace", disabled_by="user"
            ),
        ]
    store(folder, "core.config_entries", {"entries": entries}, minor=5)
    (folder / "configuration.yaml").write_text(CONFIGURATION)
    for name, empty in (("automations", "[]"), ("scenes", "[]"), ("scripts", "{}")):
        if not (path := folder / f"{name}.yaml").exists():
            path.write_text(f"{empty}\n")


if __name__ == "__main__":
    seed(Path(sys.argv[1]), [])
    listen_on(Path(sys.argv[1]), int(sys.argv[2]))
