"""Simulated chips that take the real bytes, for tests and for trying it out.

They are written from the datasheets, and share no constants or logic with the driver.
Otherwise one mistake could be in both, and pass the tests.

`i2c_bus` is the wire, with the TLC59xxx of `i2c_chip` and the `pca9685` on it. `chain`
is a TLC59281 chain. Each chip notes in `breaches` every rule of its datasheet that the
driver has broken.
"""
