"""The drivers, which turn frames into transfers on an I²C bus or an SPI chain.

Everything here blocks, and is called by one thread per bus. The folder is flat because
other code imports its paths. Read it in this order:

1. What the rest of the integration sees: `interface`, `abilities`, `models`, `errors`.
2. An I²C bus: `i2c` is its driver, and `adapter` retries and counts its transfers.
3. A chip on that bus: `base_chip`, then `chip` and `registers` for a TLC59xxx, or
   `pca9685` and `pca9685_registers`. `read_back` deals with bits that never read right.
4. Writing a frame: `writer`, `planner`, `ordering`, `group_calls`.
5. A TLC59xxx's output current and LED faults: `current` and `flags`.
6. Finding and identifying chips: `addresses`, `identity`, `pca9685_identity`, `survey`,
   and for the hardware check `inspection`, `findings` and `counts`.
7. A TLC59281 chain: `chain`.
8. Linux: `linux_i2c`, `i2c_discovery`, `linux_spi`, `linux_pins`, `device_files`.

Some words recur. An *image* is the bytes of a chip's registers, from MODE1 on. A
*message* goes to one address, and a *transfer* is the messages up to one STOP. The
*generator* is the part of a TLC59xxx that dims or blinks several outputs together, set
by GRPPWM and GRPFREQ.
"""
