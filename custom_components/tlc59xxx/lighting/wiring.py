"""What is wired to a bus."""

from enum import StrEnum


class PowerOn(StrEnum):
    """What a lamp does when its chip turns out to have lost power."""

    PREVIOUS = "previous"
    OFF = "off"
    ON = "on"
