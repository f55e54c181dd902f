"""Device files, recognised by their resolved names."""

from glob import glob
import os
from pathlib import Path
import re

from .errors import BusError, Reason


def list_devices(prefix: str) -> list[str]:
    """Return the paths that consist of this prefix and a number, in numeric order."""
    return sorted(
        glob(f"{prefix}[0-9]*"),
        key=lambda path: [int(number) for number in re.findall(r"[0-9]+", path)],
    )


def resolve_device(path: str, pattern: str, otherwise: Reason) -> str:
    """Follow links to a device file, whose path has to match the pattern.

    Any other file is refused without being opened, for the reason `otherwise`.
    """
    if "\0" in path:
        raise BusError(Reason.BUS_MISSING, path)
    resolved = os.path.realpath(path)
    if re.fullmatch(pattern, resolved):
        return resolved
    raise BusError(otherwise if os.path.exists(resolved) else Reason.BUS_MISSING, path)


def read_attribute(path: str) -> str | None:
    """Return a value from sysfs or procfs, or None: containers may lack the file."""
    try:
        return Path(path).read_text(encoding="utf-8", errors="replace").strip()
    except OSError:
        return None


def stable_path(directory: str) -> str:
    """Return a sysfs path without the numbers that can change between boots."""
    parent, node = os.path.split(directory)
    if not node:
        return ""
    if re.fullmatch(r"i2c-[0-9]+", node):
        return stable_path(parent) + _mux_channel(directory)
    node = re.sub(r"^[0-9]+-([0-9a-f]{4})$", r"\1", node)  # a client's bus number
    node = re.sub(r"(:[0-9A-F]{4})\.[0-9A-F]{4,}$", r"\1", node)  # a HID's serial count
    return f"{stable_path(parent)}/{node}"


def _mux_channel(directory: str) -> str:
    channel = re.search(r"chan_id ([0-9]+)", read_attribute(f"{directory}/name") or "")
    if not channel:
        return ""
    mux = os.path.basename(os.path.realpath(f"{directory}/mux_device"))
    return f"/mux-{mux.rpartition('-')[2]}-{channel[1]}"
