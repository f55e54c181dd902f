"""Lists the host's I²C adapters, and finds one again after its number has changed."""

from collections import Counter
from dataclasses import dataclass
from enum import Enum, auto
import os
import re

from .device_files import list_devices, read_attribute, resolve_device, stable_path
from .errors import BusError, Reason

_SYSFS = "/sys/bus/i2c/devices"
_PREFIX = "/dev/i2c-"
_MAX_MUX_DEPTH = 8

_PI_HEADER = "i2c-1"
# The names in sysfs of the HDMI ports' buses on a Raspberry Pi 3, 4 and 5.
_PI_HDMI = re.compile(r"i2c@7e805000|fef0[49]500\.i2c|107d5082[08]0\.i2c")
_PI_BUILT_IN = re.compile(r"bcm2835|Synopsys DesignWare|i2c-[0-9]+-mux ")
_DISPLAY = re.compile(r"HDMI|DDC|gmbus|AUX|AMDGPU|NVIDIA", re.IGNORECASE)


class HostProblem(Enum):
    """Why a host has no adapter that chips could be wired to."""

    BUS_OFF = auto()
    """The kernel has no suitable adapter, and i2c-dev may be missing too."""
    NO_DEVICE_FILE = auto()
    """The kernel has an adapter, but i2c-dev is missing or a container hides it."""
    ONLY_OTHER_BUSES = auto()
    """i2c-dev is loaded, and shows only the buses of displays and cameras."""


@dataclass(frozen=True, slots=True)
class HostAdapter:
    """An I²C adapter of the host. Without sysfs, its name and identity are None."""

    path: str
    name: str | None
    identity: str | None
    """The adapter's place in sysfs, which stays the same when its number changes."""


def list_adapters() -> list[HostAdapter]:
    """Return the adapters that have a device file."""
    identities = _identities()
    adapters = []
    for path in list_devices(_PREFIX):
        node = os.path.basename(path)
        name = read_attribute(f"{_SYSFS}/{node}/name")
        adapters.append(HostAdapter(path, name, identities.get(node)))
    return adapters


def find_host_problem() -> HostProblem | None:
    """Return why no adapter is there for chips, or None if one is."""
    with_file = {os.path.basename(path) for path in list_devices(_PREFIX)}
    in_kernel = {os.path.basename(path) for path in list_devices(f"{_SYSFS}/i2c-")}
    names = {
        node: read_attribute(f"{_SYSFS}/{node}/name") or ""
        for node in with_file | in_kernel
    }
    is_pi = any(map(_PI_HDMI.search, names.values()))
    usable = {node for node in names if _may_have_chips(node, names[node], is_pi=is_pi)}
    if usable & with_file:
        return None
    if usable:
        return HostProblem.NO_DEVICE_FILE
    return HostProblem.ONLY_OTHER_BUSES if with_file else HostProblem.BUS_OFF


def find_adapter(typed: str) -> HostAdapter:
    """Return the adapter that a path, a name or a bare number means."""
    path = typed.strip()
    if match := re.fullmatch(r"(?:i2c-)?([0-9]{1,6})", path):
        path = f"{_PREFIX}{int(match[1])}"
    path = _resolve(path)
    known = (adapter for adapter in list_adapters() if adapter.path == path)
    return next(known, HostAdapter(path, None, None))


def locate(path: str, identity: str | None) -> str:
    """Return the current device file of the adapter with this identity.

    Raises if that adapter is gone, even if another has taken its path. Without an
    identity or without sysfs, the stored path is used.
    """
    identities = _identities() if identity else {}
    if not identities:
        return _resolve(path)
    for node, found in identities.items():
        if found == identity:
            return f"/dev/{node}"
    replaced = os.path.basename(path) in identities and os.path.exists(path)
    raise BusError(Reason.BUS_CHANGED if replaced else Reason.BUS_MISSING, path)


def controller_name(node: str) -> str | None:
    """Return the name of the controller of `i2c-N`, behind any multiplexers."""
    for _ in range(_MAX_MUX_DEPTH):
        name = read_attribute(f"{_SYSFS}/{node}/name")
        if not (mux := re.match(r"(i2c-[0-9]+)-mux ", name or "")):
            return name
        node = mux[1]
    return None


def _may_have_chips(node: str, name: str, *, is_pi: bool) -> bool:
    """Tell a header's bus or a plugged-in adapter from a display's or a camera's."""
    if _PI_HDMI.search(name) or _DISPLAY.search(name):
        return False
    return node == _PI_HEADER or not (is_pi and _PI_BUILT_IN.match(name))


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
