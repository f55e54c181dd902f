"""Builds DDP and sACN packets, byte by byte."""

PUSH = 0x41
NO_PUSH = 0x40
RGBW = 0x1B


def ddp(data, *, offset=0, flags=PUSH, kind=0x0B, destination=1, timecode=b""):
    head = bytes([flags, 1, kind, destination])
    return head + offset.to_bytes(4) + len(data).to_bytes(2) + timecode + bytes(data)


def sacn(
    slots, sequence=0, *, universe=1, source=1, priority=100, options=0, start_code=0
):
    def layer(content):
        return (0x7002 + len(content)).to_bytes(2) + content

    values = bytes([start_code, *slots])
    dmp = layer(bytes([2, 0xA1, 0, 0, 0, 1]) + len(values).to_bytes(2) + values)
    framing = layer(
        (2).to_bytes(4)
        + b"Tests".ljust(64, b"\0")
        + bytes([priority, 0, 0, sequence % 256, options])
        + universe.to_bytes(2)
        + dmp
    )
    root = layer((4).to_bytes(4) + source.to_bytes(16) + framing)
    return b"\0\x10\0\0ASC-E1.17\0\0\0" + root


def altered(packet, index, *values):
    """Return a packet with other bytes from an index on."""
    return packet[:index] + bytes(values) + packet[index + len(values) :]
