"""Packs a frame's changed registers into transfers, with as few bytes as possible."""

from collections.abc import Iterable, Sequence
from enum import IntEnum
from itertools import batched, compress, pairwise
from typing import NamedTuple

from .models import PWM0
from .registers import AUTO_INCREMENT

MAX_MESSAGES = 42
"""The most messages that Linux takes in one transfer."""
_MESSAGE_OVERHEAD = 2  # the address and the control byte
_LONG_GAP = bytes(_MESSAGE_OVERHEAD + 1)
_CONTROLS = [bytes((control,)) for control in range(256)]

type Message = tuple[int, bytes]


class Form(IntEnum):
    """What an adapter takes in one transfer. Each form includes the lower ones."""

    ONE_MESSAGE = 1
    ONE_ADDRESS = 2
    ANY = 3


class Change(NamedTuple):
    """Registers to write at an address, ascending, and the image they come from."""

    address: int
    registers: Sequence[int]
    image: bytes | bytearray
    flags: int = AUTO_INCREMENT
    """The bits that the control byte has besides a register's number."""


def changed_registers(
    known: bytearray, image: bytearray, end: int, whole: bool = False
) -> Sequence[int]:
    """Return the registers to write, out of those from PWM0 up to `end`.

    If the gaps between the changed registers are all short, one unbroken span is
    returned, since a new message would cost more. `whole` always asks for that span.
    """
    changes = int.from_bytes(known[:end]) ^ int.from_bytes(image[:end])
    span = changes.to_bytes(end)[PWM0:].rstrip(b"\0")
    last = PWM0 + len(span)
    span = span.lstrip(b"\0")
    registers = range(last - len(span), last)
    if whole or _LONG_GAP not in span:
        return registers
    return list(compress(registers, span))


def plan(changes: Iterable[Change], form: Form) -> list[list[Message]]:
    """Return the transfers for a frame, so that no chip needs more than one."""
    changes = [change for change in changes if change.registers]
    if form is Form.ANY:
        batches = batched(changes, MAX_MESSAGES, strict=False)
        return [_transfer(batch, MAX_MESSAGES) for batch in batches]
    limit = 1 if form is Form.ONE_MESSAGE else MAX_MESSAGES
    return [_transfer([change], limit) for change in changes]


def _transfer(changes: Sequence[Change], limit: int) -> list[Message]:
    """Return one transfer's messages, at most `limit` of them.

    Each chip starts with one message that spans all its changes. Messages are then
    split at the longest gaps, as long as a split saves bytes.
    """
    gaps = [
        (after - before - 1, index, before, after)
        for index, (_, registers, _, _) in enumerate(changes)
        if registers[-1] - registers[0] - len(registers) >= _MESSAGE_OVERHEAD
        for before, after in pairwise(registers)
        if after - before - 1 > _MESSAGE_OVERHEAD
    ]
    if not gaps:
        return [
            (address, _CONTROLS[flags | span[0]] + image[span[0] : span[-1] + 1])
            for address, span, image, flags in changes
        ]
    edges = [[registers[0], registers[-1]] for _, registers, _, _ in changes]
    for _, index, before, after in sorted(gaps, reverse=True)[: limit - len(changes)]:
        edges[index] += before, after
    return [
        (address, _CONTROLS[flags | first] + image[first : last + 1])
        for (address, _, image, flags), bounds in zip(changes, edges, strict=True)
        for first, last in batched(sorted(bounds), 2, strict=True)
    ]
