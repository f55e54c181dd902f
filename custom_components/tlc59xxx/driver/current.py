"""The output current that IREF and the external resistor set."""

MAX_MILLIAMPS = 120
POWER_UP_IREF = 0xFF
MISREAD_BITS = 0xE0

# Sources disagree on the order of the six CC bits, and a wrong guess would give too
# much current. So only these values are used, which read the same in both orders.
_SYMMETRIC_CC = (0, 12, 18, 30, 33, 45, 51, 63)
_CM = 0x80
_HC = 0x40
_CC = 0x3F
_MILLIAMP_OHMS = 1.26 * 15 * 1000


def gain(iref: int) -> float:
    """Return the current gain that a value of IREF selects."""
    voltage_gain = (2 if iref & _HC else 1) * (1 + (iref & _CC) / 64) / 4
    return voltage_gain if iref & _CM else voltage_gain / 3


def as_misread(iref: int) -> int:
    """Return what IREF reads on a chip whose top three bits always read 100."""
    return iref & ~MISREAD_BITS | _CM


SAFE_IREFS = tuple(
    sorted(
        (top | cc for top in (0, _HC, _CM, _CM | _HC) for cc in _SYMMETRIC_CC), key=gain
    )
)


def current(iref: int, r_ext: float | None) -> float:
    """Return the output current in mA, or in percent of full if R_EXT is unknown."""
    if r_ext is None:
        return gain(iref) / gain(SAFE_IREFS[-1]) * 100
    return _MILLIAMP_OHMS / r_ext * gain(iref)


def irefs_up_to(limit: float, r_ext: float | None) -> tuple[int, ...]:
    """Return the safe values of IREF that stay within a current, lowest first."""
    return tuple(iref for iref in SAFE_IREFS if current(iref, r_ext) <= limit + 1e-9)


def nearest_allowed(iref: int, allowed: tuple[int, ...]) -> int:
    """Return the highest allowed value that gives no more current than this one."""
    reversed_cc = int(f"{iref & _CC:06b}"[::-1], 2)
    limit = min(gain(iref), gain(iref & ~_CC | reversed_cc))
    return max((a for a in allowed if gain(a) <= limit), key=gain, default=allowed[0])
