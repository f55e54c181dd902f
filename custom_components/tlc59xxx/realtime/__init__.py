"""Receives a group's frames from the network, by DDP and sACN.

In the order that a packet takes: `port` reads a socket, and `receiver` passes the
packet to `ddp` or `sacn` and keeps the newest pixels. `decoder` has what those two
share.

`settings` holds a group's configuration, `addresses` chooses where to listen, and
`summary` tells the user what to enter in the sender.
"""
