"""Tells a TLC59xxx from other devices, without writing data to those devices."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import override

from .adapter import ATTEMPTS, Adapter
from .errors import ChipError, Reason
from .models import MODE1, Family
from .registers import AUTO_INCREMENT, MODE1_SLEEP, MODE1_WRITABLE, has_fingerprint


@dataclass(frozen=True, slots=True)
class IdentityTest:
    """One test of what a device is, with the bytes that decided it."""

    name: str
    passed: bool
    read: bytes

    @override
    def __str__(self) -> str:
        """Return the test as a log or a bug report shows it."""
        verdict = "passed" if self.passed else "failed"
        return f"{self.name} {verdict} ({self.read.hex(' ').upper() or 'no reply'})"


@dataclass(slots=True)
class Identity:
    """Whether a device is a chip of some family, and the tests that were run.

    A chip can pass although one test failed, since some tests stand in for others.
    """

    passed: bool = False
    tests: list[IdentityTest] = field(default_factory=list)

    def record(self, name: str, passed: bool, read: bytes) -> bool:
        """Add a test's result, and return whether it passed."""
        self.tests.append(IdentityTest(name, passed, read))
        return passed


def run_tests(tests: Callable[[Identity], object]) -> Identity:
    """Run a family's tests. A failure may be a flipped bit, so they are repeated."""
    for _ in range(ATTEMPTS):
        identity = Identity()
        try:
            identity.passed = bool(tests(identity))
        except ChipError:  # the adapter has already repeated the transfer
            identity.record("register_acknowledged", False, b"")
            break
        if identity.passed:
            break
    return identity


def examine(adapter: Adapter, family: Family, address: int) -> Identity:
    """Run every test of this family on the device at an address."""

    def tests(identity: Identity) -> bool:
        image = adapter.read(address, AUTO_INCREMENT, family.iref)
        known = identity.record(
            "group_addresses", has_fingerprint(image, family), image
        )
        return _behaves(adapter, address, image, identity) or known

    return run_tests(tests)


def identify(adapter: Adapter, family: Family, address: int, attempts: int) -> bytes:
    """Return the registers at an address, once sure that they are this family's."""
    if not any(adapter.answers(address) for _ in range(attempts)):
        raise ChipError(Reason.NO_ANSWER, address)
    return read_registers(adapter, family, address)


def read_registers(adapter: Adapter, family: Family, address: int) -> bytes:
    """Return MODE1 to ALLCALLADR, or raise if they are another device's."""
    for _ in range(ATTEMPTS):
        image = adapter.read(address, AUTO_INCREMENT, family.iref)
        if has_fingerprint(image, family) or _behaves(
            adapter, address, image, Identity()
        ):
            return bytes((image[MODE1] & MODE1_WRITABLE,)) + image[1:]
    raise ChipError(Reason.WRONG_DEVICE, address)


def leave_group_addresses(
    adapter: Adapter, family: Family, address: int, image: bytes
) -> bytes:
    """Make an identified chip answer only its own address, and read it again."""
    adapter.write_registers(address, MODE1, bytes((image[MODE1] & MODE1_SLEEP,)))
    return read_registers(adapter, family, address)


def _behaves(adapter: Adapter, address: int, image: bytes, identity: Identity) -> bool:
    """Tell whether a device behaves as a TLC59xxx does, whatever was written to it.

    MODE1's top bits echo the control byte, and auto-increment wraps to MODE1 after
    ALLCALLADR.
    """
    mode1 = image[MODE1] & MODE1_WRITABLE
    echo = AUTO_INCREMENT | mode1
    if not identity.record("mode1_echo", image[MODE1] == echo, image[:1]):
        return False
    plain = adapter.read(address, MODE1)
    if not identity.record("mode1_plain", plain[0] == mode1, plain):
        return False
    ends = adapter.read(address, AUTO_INCREMENT | len(image) - 1, 2)
    return identity.record("wrap_around", ends == bytes((image[-1], echo)), ends)
