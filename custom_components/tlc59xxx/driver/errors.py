"""What can go wrong on a bus."""

from enum import StrEnum
import traceback


class Reason(StrEnum):
    """Why something failed. Each value is the translation key of its advice."""

    ADDRESS_AMBIGUOUS = "address_ambiguous"
    ADDRESS_BUSY = "address_busy"
    ADDRESS_INVALID = "address_invalid"
    ADDRESS_OUT_OF_RANGE = "address_out_of_range"
    ADDRESS_RESERVED = "address_reserved"
    BUS_CHANGED = "bus_changed"
    BUS_FAILED = "bus_failed"
    BUS_HUNG = "bus_hung"
    BUS_MISSING = "bus_missing"
    EVERY_ADDRESS_ANSWERS = "every_address_answers"
    EXTERNAL_CLOCK = "external_clock"
    LINE_BUSY = "line_busy"
    LINE_MISSING = "line_missing"
    NO_ANSWER = "no_answer"
    NOT_I2C = "not_i2c"
    NOT_SPI = "not_spi"
    PERMISSION_DENIED = "permission_denied"
    PWM_MISSING = "pwm_missing"
    PWM_READ_ONLY = "pwm_read_only"
    RESET_ADDRESS_TAKEN = "reset_address_taken"
    WRONG_DEVICE = "wrong_device"


class DriverError(Exception):
    """A failure, with its reason and the device or address that it concerns."""

    def __init__(self, reason: Reason, subject: str) -> None:
        """Describe the failure."""
        super().__init__(f"{subject}: {reason}")
        self.reason = reason
        self.subject = subject


class BusError(DriverError):
    """The whole bus is out of reach."""


class ChipError(DriverError):
    """One address is at fault, and the rest of the bus is usable."""

    def __init__(self, reason: Reason, address: int) -> None:
        """Describe the failure."""
        super().__init__(reason, f"0x{address:02X}")


def open_failure(error: OSError, path: str, otherwise: Reason) -> BusError:
    """Return the BusError for a device file that could not be opened."""
    # The traceback refers to the library's half-built object, which closes its file
    # only when it is freed.
    traceback.clear_frames(error.__traceback__)
    # Libraries raise their own subclass of OSError. A new OSError with the same errno
    # becomes FileNotFoundError or PermissionError again.
    match OSError(error.errno, ""):
        case FileNotFoundError():
            return BusError(Reason.BUS_MISSING, path)
        case PermissionError():
            return BusError(Reason.PERMISSION_DENIED, path)
    return BusError(otherwise, path)
