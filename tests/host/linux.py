"""Device files and sysfs, kept in a temporary folder."""

import builtins
from contextlib import ExitStack, contextmanager
import errno
import fcntl
from functools import partial
import io
import os
from pathlib import Path
import re
import shutil
from types import SimpleNamespace
from unittest.mock import patch

import smbus2.smbus2

FAKED = re.compile(r"/dev(/?$|/(i2c|spi|gpio|leds))|/sys(/|$)|/proc/sys/kernel/random")


def is_faked(path):
    return isinstance(path, str | Path) and FAKED.match(str(path))


def fail(code):
    raise OSError(code, os.strerror(code))


class Host:
    """Gives each device file an object, whose `ioctl` answers for it."""

    def __init__(self, root):
        self.root = Path(root)
        self.devices = {}
        self.descriptors = {}
        self.attributes = {}
        """Functions by sysfs path, called with what is written to it."""
        self.forbidden = set()
        self.read_only = False
        """Whether sysfs refuses writes, as it does in a plain container."""
        self.opened = []
        self.device_numbers = {}
        """By device, for one that a container shows under another name."""
        (self.root / "dev").mkdir(parents=True)
        self.write("/proc/sys/kernel/random/boot_id", "first boot")

    def path(self, path):
        return self.root / path.lstrip("/")

    def write(self, path, text):
        self.path(path).parent.mkdir(parents=True, exist_ok=True)
        self.path(path).write_text(f"{text}\n")

    def link(self, path, target):
        self.path(path).parent.mkdir(parents=True, exist_ok=True)
        self.path(path).symlink_to(os.path.relpath(target, os.path.dirname(path)))

    def plug(self, path, device):
        self.write(path, "")
        self.devices[path] = device
        return device

    def plug_i2c(self, number, adapter, parent="platform/soc/fe804000.i2c", name=None):
        """Add an adapter; without a parent, as a container without sysfs shows it."""
        if parent:
            self.register_i2c(number, name or adapter.name, parent)
        return self.plug(f"/dev/i2c-{number}", adapter)

    def register_i2c(self, number, name, parent="platform/soc/fe804000.i2c"):
        """Show an adapter in sysfs only, as the kernel does without i2c-dev."""
        directory = f"/sys/devices/{parent}/i2c-{number}"
        self.write(f"{directory}/name", name)
        self.path(f"/sys/bus/i2c/devices/i2c-{number}").unlink(missing_ok=True)
        self.link(f"/sys/bus/i2c/devices/i2c-{number}", directory)

    def plug_mux_channel(self, number, adapter, parent, channel=0):
        """Add a channel of a multiplexer at 0x70 on the bus numbered `parent`."""
        above = os.path.realpath(f"/sys/bus/i2c/devices/i2c-{parent}")
        self.write(f"{above}/{parent}-0070/name", "pca9548")
        name = f"i2c-{parent}-mux (chan_id {channel})"
        self.plug_i2c(number, adapter, above.removeprefix("/sys/devices/"), name)
        self.link(f"{above}/i2c-{number}/mux_device", f"{above}/{parent}-0070")
        return adapter

    def unplug_i2c(self, number):
        path = f"/dev/i2c-{number}"
        self.path(path).unlink()
        device = self.devices.pop(path)
        for handle in self.descriptors.values():
            handle.stale |= handle.device is device
        link = self.path(f"/sys/bus/i2c/devices/i2c-{number}")
        if link.is_symlink():
            shutil.rmtree(link.resolve())
            link.unlink()

    def new_descriptor(self, device):
        descriptor = os.open(os.devnull, os.O_RDONLY)
        self.descriptors[descriptor] = Handle(device)
        return descriptor

    @contextmanager
    def installed(self):
        wrappers = [
            (os, "open", self._open),
            (os, "close", self._close),
            (os, "fstat", self._fstat),
            (fcntl, "ioctl", self._ioctl),
            (smbus2.smbus2, "ioctl", self._ioctl),
            (builtins, "open", self._redirect),
            (io, "open", self._redirect),
            *((os.path, name, self._redirect) for name in ("exists", "isdir")),
            *((os, name, self._redirect) for name in ("scandir", "lstat", "readlink")),
        ]
        with ExitStack() as stack:
            for module, name, wrapper in wrappers:
                real = getattr(module, name)
                stack.enter_context(patch.object(module, name, partial(wrapper, real)))
            yield self

    def _redirect(self, real, *args, **kwargs):
        if not (args and is_faked(args[0])):
            return real(*args, **kwargs)
        path, *rest = args
        if str(path) in self.attributes and rest and "w" in rest[0]:
            if self.read_only:
                fail(errno.EROFS)
            return Attribute(self.attributes[str(path)])
        return real(str(self.path(str(path))), *rest, **kwargs)

    def _open(self, real, path, *args, **kwargs):
        if not is_faked(path):
            return real(path, *args, **kwargs)
        self.opened.append(path)
        if path in self.forbidden:
            fail(errno.EACCES)
        if path not in self.devices:
            fail(errno.ENOENT)
        return self.new_descriptor(self.devices[path])

    def _close(self, real, descriptor):
        if handle := self.descriptors.pop(descriptor, None):
            getattr(handle.device, "release", lambda: None)()
        real(descriptor)

    def _fstat(self, real, descriptor):
        handle = self.descriptors.get(descriptor)
        if handle and handle.device in self.device_numbers:
            return SimpleNamespace(st_rdev=self.device_numbers[handle.device])
        return real(descriptor)

    def _ioctl(self, real, descriptor, request, argument=0, *rest):
        if (handle := self.descriptors.get(descriptor)) is None:
            return real(descriptor, request, argument, *rest)
        if handle.stale:
            fail(errno.ENODEV)
        if handle.device is None:
            fail(errno.ENOTTY)
        return handle.device.ioctl(handle, request, argument)


class Handle:
    """An open file."""

    def __init__(self, device):
        self.device = device
        self.address = None
        self.stale = False


class Attribute(io.StringIO):
    """A sysfs file, whose driver acts on each write."""

    def __init__(self, store):
        super().__init__()
        self._store = store

    def write(self, text):
        self._store(text.strip())
