"""GPIO lines and PWM channels of a Linux host.

The numbers of GPIO and PWM chips change between kernels, so the stored values avoid
them. A line of the board's own header is stored as `label:offset`. Other GPIO chips may
share a label, so their lines are stored as `label:offset@device`. A PWM channel is
stored as `device:channel`. In both, the device is a path in sysfs.
"""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
import errno
import fcntl
import os
import re
import struct
import time
from typing import override

from periphery import PWM, CdevGPIO

from .device_files import list_devices, read_attribute, stable_path
from .errors import BusError, Reason, open_failure

_GPIO_GET_CHIPINFO = 0x8044B401
_CHIPINFO = struct.Struct("32s32sI")  # name, label, number of lines
_GPIO_V2_GET_LINEINFO = 0xC100B405
_LINEINFO = struct.Struct("32s32sI188x")  # name, consumer, offset
_CONSUMER = "tlc59xxx"
_PWM_CHIP = "/sys/class/pwm/pwmchip"
_RESET_PULSE = 0.001
_PWM_REASONS: dict[int | None, Reason] = {
    errno.EBUSY: Reason.LINE_BUSY,
    errno.EROFS: Reason.PWM_READ_ONLY,
}

_LINE = re.compile(r"(?:(.*?):)??([0-9]{1,4})(?:@(/.*))?")
_CHANNEL = re.compile(r"(?:(?:pwmchip)?([0-9]{1,4})[:/]|(/.*):)?(?:pwm)?([0-9]{1,4})")


@dataclass(frozen=True, slots=True)
class _GpioChip:
    path: str
    label: str
    size: int
    device: str | None


def list_lines() -> dict[str, str]:
    """Return a label for each of the host's GPIO lines, by its stored value."""
    lines = {}
    with suppress(BusError):
        chips = _gpio_chips()
        for chip in sorted(chips, key=lambda chip: not _is_header(chip)):
            node = os.path.basename(chip.path)
            for offset, (name, user) in enumerate(_describe_lines(chip)):
                used = f", used by {user}" if user else ""
                lines[_stored_line(chip, offset, chips)] = (
                    f"{name or f'Line {offset}'} ({chip.label}, {node}:{offset}{used})"
                )
    return lines


def normalize_line(typed: str) -> str:
    """Return the stored value for a line's name, `chip:offset` or a stored value.

    A bare offset means the board's pin header, or the only chip there is.
    """
    chips = _gpio_chips()
    return _stored_line(*_find_line(typed, chips), chips)


def same_line(first: str, second: str) -> bool:
    """Tell whether two values, however they are spelled, mean one line."""
    try:
        return normalize_line(first) == normalize_line(second)
    except BusError:
        return first == second


def open_line(line: str, direction: str) -> CdevGPIO:
    """Claim a line that is given by its stored value."""
    chip, offset = _find_line(line, _gpio_chips())
    try:
        return CdevGPIO(chip.path, offset, direction, label=_CONSUMER)
    except OSError as error:
        reason = Reason.LINE_BUSY if error.errno == errno.EBUSY else Reason.LINE_MISSING
        raise open_failure(error, line, reason) from error


class LinuxResetLine:
    """The line to the chips' RESET pins. Between pulses, their pull-up holds it."""

    def __init__(self, line: str) -> None:
        """Take a line's stored value, without touching the line."""
        self._line = line

    def check(self) -> None:
        """Raise BusError if a pulse would fail, without touching the line."""
        chip, offset = _find_line(self._line, _gpio_chips())
        _, user = _describe_lines(chip)[offset]
        if user:
            raise BusError(Reason.LINE_BUSY, self._line)

    def pulse(self) -> None:
        """Take the line low for a moment, or raise BusError."""
        line = open_line(self._line, "high")
        try:
            try:
                line.write(False)
                time.sleep(_RESET_PULSE)
            finally:
                line.write(True)
        except OSError as error:
            raise BusError(Reason.LINE_MISSING, self._line) from error
        finally:
            with suppress(OSError):
                line.close()


def _find_line(typed: str, chips: list[_GpioChip]) -> tuple[_GpioChip, int]:
    text = typed.strip()
    if match := _LINE.fullmatch(text):
        offset = int(match[2])
        for chip in _matching_chips(match[1], match[3], chips)[:1]:
            if offset < chip.size:
                return chip, offset
    elif text:
        named = [
            (chip, offset)
            for chip in chips
            for offset, (name, _) in enumerate(_describe_lines(chip))
            if name.casefold() == text.casefold()
        ]
        if len(named) == 1:
            return named[0]
    raise BusError(Reason.LINE_MISSING, typed)


def _matching_chips(
    name: str | None, device: str | None, chips: list[_GpioChip]
) -> list[_GpioChip]:
    """Return the chips that a line's value can mean, the best first."""
    if not name:
        return [chip for chip in chips if len(chips) == 1 or _is_header(chip)]
    path = os.path.realpath(os.path.join("/dev", name.replace("\0", "?")))
    named = [chip for chip in chips if name == chip.label or path == chip.path]
    if not device:
        return named
    if device.startswith("/dev/"):
        return [chip for chip in named if chip.path == device]
    # Without sysfs there is no device to compare, so the label has to do.
    if len(named) == 1 and named[0].device is None:
        return named
    # Some labels hold a bus number, which can change. So go by the device, and use the
    # label only if the device has several chips.
    on_device = [chip for chip in chips if chip.device == device]
    return on_device if len(on_device) == 1 else [c for c in on_device if c in named]


def _stored_line(chip: _GpioChip, offset: int, chips: list[_GpioChip]) -> str:
    namesakes = [other for other in chips if other.label == chip.label]
    if len(namesakes) == 1 and (_is_header(chip) or not chip.device):
        return f"{chip.label}:{offset}"
    distinct = chip.device and [c.device for c in namesakes].count(chip.device) == 1
    return f"{chip.label}:{offset}@{chip.device if distinct else chip.path}"


def _is_header(chip: _GpioChip) -> bool:
    return "pinctrl" in chip.label


def _gpio_chips() -> list[_GpioChip]:
    """Return the GPIO chips that can be opened. Raise if some exist and none opens."""
    chips, failure = [], None
    # Raspberry Pi OS keeps an old number alive as a link.
    for path in dict.fromkeys(map(os.path.realpath, list_devices("/dev/gpiochip"))):
        info = bytearray(_CHIPINFO.size)
        try:
            with _opened(path) as descriptor:
                fcntl.ioctl(descriptor, _GPIO_GET_CHIPINFO, info)
        except OSError as error:
            failure = open_failure(error, path, Reason.LINE_MISSING)
            continue
        _, label, size = _CHIPINFO.unpack(info)
        link = f"/sys/bus/gpio/devices/{os.path.basename(path)}"
        parent = os.path.dirname(os.path.realpath(link))
        device = stable_path(parent) if os.path.exists(link) else None
        chips.append(_GpioChip(path, _text(label), size, device))
    if failure and not chips:
        raise failure
    return chips


def _describe_lines(chip: _GpioChip) -> list[tuple[str, str]]:
    """Return each line's name, and who other than us uses it. Either may be empty."""
    lines = [("", "")] * chip.size
    with suppress(OSError), _opened(chip.path) as descriptor:
        for offset in range(chip.size):
            info = bytearray(_LINEINFO.pack(b"", b"", offset))
            fcntl.ioctl(descriptor, _GPIO_V2_GET_LINEINFO, info)
            name, user, _ = _LINEINFO.unpack(info)
            lines[offset] = _text(name), "" if _text(user) == _CONSUMER else _text(user)
    return lines


@contextmanager
def _opened(path: str) -> Iterator[int]:
    descriptor = os.open(path, os.O_RDONLY)
    try:
        yield descriptor
    finally:
        os.close(descriptor)


def _text(field: bytes) -> str:
    return field.partition(b"\0")[0].decode(errors="replace")


class LastingPwm(PWM):
    """A PWM channel that keeps running when closed, so a restart does not blink."""

    @override
    def close(self) -> None:
        """Leave the channel exported."""


def list_channels() -> dict[str, str]:
    """Return a label for each of the host's PWM channels, by its stored value."""
    channels = {}
    for chip, device in _pwm_devices().items():
        where = f"{os.path.basename(device)}, " if device else ""
        for channel in range(int(read_attribute(f"{_PWM_CHIP}{chip}/npwm") or 0)):
            channels[f"{device or chip}:{channel}"] = (
                f"Channel {channel} ({where}pwmchip{chip})"
            )
    return channels


def normalize_channel(typed: str) -> str:
    """Return the stored value for `chip:channel`. A bare number is on chip 0."""
    chip, channel = _find_channel(typed)
    return f"{_pwm_devices().get(chip) or chip}:{channel}"


def same_channel(first: str, second: str) -> bool:
    """Tell whether two values, however they are spelled, mean one channel."""
    try:
        return _find_channel(first) == _find_channel(second)
    except BusError:
        return first == second


def open_channel(channel: str) -> LastingPwm:
    """Export a PWM channel by its stored value. Raise if it cannot be written."""
    try:
        pwm = LastingPwm(*_find_channel(channel))
        # Test for write access: a channel that is already exported opens even where
        # /sys is read-only.
        with open(f"{pwm.devpath}/duty_cycle", "w", encoding="ascii"):
            return pwm
    except LookupError as error:
        raise BusError(Reason.PWM_MISSING, channel) from error
    except OSError as error:
        reason = _PWM_REASONS.get(error.errno, Reason.PWM_MISSING)
        raise open_failure(error, channel, reason) from error


def _find_channel(typed: str) -> tuple[int, int]:
    """Return the current number of a channel's PWM chip, and the channel's number."""
    if match := _CHANNEL.fullmatch(typed.strip()):
        if not match[2]:
            return int(match[1] or 0), int(match[3])
        for chip, device in _pwm_devices().items():
            if device == match[2]:
                return chip, int(match[3])
    raise BusError(Reason.PWM_MISSING, typed)


def _pwm_devices() -> dict[int, str | None]:
    """Return each PWM chip's sysfs device by number; None if unknown or shared."""
    devices = {
        int(path.removeprefix(_PWM_CHIP)): stable_path(os.path.realpath(link))
        if os.path.exists(link := f"{path}/device")
        else None
        for path in list_devices(_PWM_CHIP)
    }
    found = list(devices.values())
    return {n: d if found.count(d) == 1 else None for n, d in devices.items()}
