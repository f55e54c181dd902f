"""The order of a frame's writes, for an adapter that takes two registers at a time.

Such a frame is visible while it is half written. Outputs that get darker are written
first, and those that get brighter after them. So no lamp, and no sum of lamps, is ever
brighter than in both the old and the new frame.
"""

from collections.abc import Iterable

from .models import MODE2, PWM0
from .registers import (
    AUTO_INCREMENT,
    LDR_GROUP,
    LDR_PWM,
    MODE2_BLINK,
    PWM_STEPS,
    OutputSetup,
    output_modes,
)


def ordered_writes(
    known: bytes | bytearray, image: bytes | bytearray, wiring: OutputSetup
) -> list[bytes]:
    """Return the messages that change the output registers from `known` to `image`."""
    family = wiring.family
    old_modes, new_modes = output_modes(known, family), output_modes(image, family)
    now = bytearray(known)
    messages: list[bytes] = []

    def write(registers: Iterable[int], source: bytes | bytearray = image) -> None:
        pending = sorted(r for r in registers if now[r] != source[r])
        while pending:
            first = pending.pop(0)
            last = pending.pop(0) if pending[:1] == [first + 1] else first
            now[first : last + 1] = source[first : last + 1]
            messages.append(bytes((AUTO_INCREMENT | first, *now[first : last + 1])))

    blinking = known[MODE2] & MODE2_BLINK
    rises = blinking or image[family.grppwm] > (known[family.grppwm] or PWM_STEPS)
    if LDR_GROUP not in old_modes or (LDR_GROUP in new_modes and not rises):
        write((family.grppwm, family.grpfreq))
    elif not blinking:
        write((family.grpfreq,))
    dim = 1 if blinking else (now[family.grppwm] or PWM_STEPS) / PWM_STEPS

    def light(output: int, mode: int, registers: bytes | bytearray) -> float:
        duty = mode if mode < LDR_PWM else registers[PWM0 + output] / PWM_STEPS
        duty *= dim if mode == LDR_GROUP else 1
        return 1 - duty if output in wiring.inverted else duty

    darker: list[int] = []
    brighter: list[int] = []
    pwm_first = set()
    for output, (old, new) in enumerate(zip(old_modes, new_modes, strict=True)):
        falls = light(output, new, image) <= light(output, old, known)
        (darker if falls else brighter).append(output)
        if old < LDR_PWM or light(output, old, image) <= light(output, new, known):
            pwm_first.add(output)

    for outputs in (darker, brighter):
        write(PWM0 + output for output in outputs if output in pwm_first)
        moved = bytearray(now)
        for output in outputs:
            register, bits = family.ledout + output // 4, 0b11 << output % 4 * 2
            moved[register] = moved[register] & ~bits | image[register] & bits
        write(range(family.ledout, family.subadr), moved)
        write(PWM0 + output for output in outputs)
    write((family.grppwm, family.grpfreq))
    return messages
