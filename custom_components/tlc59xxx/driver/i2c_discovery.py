"""The host's I²C adapters, and how to know one again under another number."""

from collections import Counter
from dataclasses import dataclass
import os
import re

from .device_files import list_devices, read_attribute, resolve_device, stable_path
from .errors import BusError, Reason

_SYSFS = "/sys/bus/i2c/devices"
_PREFIX = "/dev/i2c-"
_MAX_MUX_DEPTH = 8


@dataclass(frozen=True, slots=True)
class HostAdapter:
    """An adapter. Its name and identity are unknown without sysfs."""

    path: str
    name: str | None
    identity: str | None


def list_adapters() -> list[HostAdapter]:
    """Return the adapters that have a device file."""
    identities = _identities()
    adapters = []
    for path in list_devices(_PREFIX):
        node = os.path.basename(path)
        name = read_attribute(f"{_SYSFS}/{node}/name")
        adapters.append(HostAdapter(path, name, identities.get(node)))
    return adapters


def find_adapter(typed: str) -> HostAdapter:
    """Return the adapter that a path, a name or a bare number means."""
    path = typed.strip()
    if match := re.fullmatch(r"(?:i2c-)?([0-9]{1,6})", path):
        path = f"{_PREFIX}{int(match[1])}"
    path = _resolve(path)
    known = (adapter for adapter in list_adapters() if adapter.path == path)
    return next(known, HostAdapter(path, None, None))


def locate(path: str, identity: str | None) -> str:
    """Return today's path of an adapter, never that of one that took its number."""
    identities = _identities() if identity else {}
    if not identities:
        return _resolve(path)
    for node, found in identities.items():
        if found == identity:
            return f"/dev/{node}"
    replaced = os.path.basename(path) in identities and os.path.exists(path)
    raise BusError(Reason.BUS_CHANGED if replaced else Reason.BUS_MISSING, path)


def controller_name(node: str) -> str | None:
    """Return the name of what does the transfers of `i2c-N`, behind any multiplexer."""
    for _ in range(_MAX_MUX_DEPTH):
        name = read_attribute(f"{_SYSFS}/{node}/name")
        if not (mux := re.match(r"(i2c-[0-9]+)-mux ", name or "")):
            return name
        node = mux[1]
    return None


def _resolve(path: str) -> str:
    return resolve_device(path, f"{_PREFIX}[0-9]+", Reason.NOT_I2C)


def _identities() -> dict[str, str]:
    identities = {}
    seen: Counter[str] = Counter()
    for link in list_devices(f"{_SYSFS}/i2c-"):
        place = stable_path(os.path.realpath(link))
        # Some controllers have several adapters, always created in the same order.
        identities[os.path.basename(link)] = f"{place}#{seen[place]}"
        seen[place] += 1
    return identities
