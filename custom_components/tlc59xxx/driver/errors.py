"""What can go wrong on a bus."""

from enum import StrEnum
import traceback


class Reason(StrEnum):
    """The causes that call for different advice."""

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
    """Explain why a device file could not be opened."""
    # A half-built library object closes its file only once nothing refers to it.
    traceback.clear_frames(error.__traceback__)
    # Libraries wrap the system's error; rebuilding it recovers the subclass.
    match OSError(error.errno, ""):
        case FileNotFoundError():
            return BusError(Reason.BUS_MISSING, path)
        case PermissionError():
            return BusError(Reason.PERMISSION_DENIED, path)
    return BusError(otherwise, path)
