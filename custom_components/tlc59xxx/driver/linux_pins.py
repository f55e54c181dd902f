"""GPIO lines and PWM channels of a Linux host."""

import errno
import fcntl
import os
import re
import struct
from typing import override

from periphery import PWM, CdevGPIO

from .device_files import list_devices
from .errors import BusError, Reason, open_failure

_GPIO_GET_CHIPINFO = 0x8044B401
_CHIPINFO = struct.Struct("32s32sI")


def normalize_line(typed: str) -> str:
    """Return a line as `label:offset`, which outlasts a chip's renumbering.

    A bare offset means the board's pin header, or the only chip there is.
    """
    chip, _, offset = typed.strip().rpartition(":")
    labels = _chip_labels()
    if chip:
        paths = [p for p in labels if chip in (labels[p], p, os.path.basename(p))]
    else:
        paths = [p for p in labels if len(labels) == 1 or "pinctrl" in labels[p]]
    if not (paths and re.fullmatch(r"[0-9]{1,4}", offset)):
        raise BusError(Reason.LINE_MISSING, typed)
    return f"{labels[paths[0]]}:{int(offset)}"


def open_line(line: str, direction: str) -> CdevGPIO:
    """Claim a line that is given as `label:offset`."""
    label, _, offset = line.rpartition(":")
    for path, found in _chip_labels().items():
        if found == label:
            try:
                return CdevGPIO(path, int(offset), direction, label="tlc59xxx")
            except OSError as error:
                busy = error.errno == errno.EBUSY
                reason = Reason.LINE_BUSY if busy else Reason.LINE_MISSING
                raise open_failure(error, line, reason) from error
    raise BusError(Reason.LINE_MISSING, line)


def _chip_labels() -> dict[str, str]:
    labels = {}
    for path in list_devices("/dev/gpiochip"):
        info = bytearray(_CHIPINFO.size)
        try:
            descriptor = os.open(path, os.O_RDONLY)
            try:
                fcntl.ioctl(descriptor, _GPIO_GET_CHIPINFO, info)
            finally:
                os.close(descriptor)
        except OSError as error:
            raise open_failure(error, path, Reason.LINE_MISSING) from error
        labels[path] = _CHIPINFO.unpack(info)[1].rstrip(b"\0").decode()
    return labels


class LastingPwm(PWM):
    """A PWM channel that runs on when we let go, so that a restart does not blink."""

    @override
    def close(self) -> None:
        """Leave the channel exported."""


def normalize_channel(typed: str) -> str:
    """Return a PWM channel as `chip:channel`. A bare number is on chip 0."""
    pattern = r"(?:(?:pwmchip)?([0-9]{1,4})[:/])?(?:pwm)?([0-9]{1,4})"
    if not (match := re.fullmatch(pattern, typed.strip())):
        raise BusError(Reason.PWM_MISSING, typed)
    return f"{int(match[1] or 0)}:{int(match[2])}"


def open_channel(channel: str) -> LastingPwm:
    """Export a PWM channel that is given as `chip:channel`."""
    try:
        return LastingPwm(*map(int, channel.split(":")))
    except LookupError as error:
        raise BusError(Reason.PWM_MISSING, channel) from error
    except OSError as error:
        reason = Reason.LINE_BUSY if error.errno == errno.EBUSY else Reason.PWM_MISSING
        raise open_failure(error, channel, reason) from error
