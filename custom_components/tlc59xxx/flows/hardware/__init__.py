"""The forms for a bus's adapter, pins and options, and their look at the hardware.

`i2c` scans a bus and probes addresses, and `diagnosis` tells why a host has no adapter.
`chain` is the form for an SPI chain, `pins` checks GPIO lines, `same_bus` finds
duplicate entries, and `options` is the options flow.
"""
