"""Frames from the network, by DDP and sACN."""
