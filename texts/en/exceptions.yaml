address_busy:
  message: $form_errors.address_busy
bus_changed:
  message: >-
    {subject} is there, but is now another adapter than the one that was set up. See the
    repair issue, or reconfigure the bus.
bus_failed:
  message: >-
    A transfer on {subject} failed. It is tried again at the next poll; see the system log
    if this lasts.
bus_hung:
  message: >-
    {subject} does not respond. Look for a wire that holds SDA or SCL low, or plug the
    adapter in again.
bus_missing:
  message: $form_errors.bus_missing
every_address_answers:
  message: >-
    Every address on {subject} seems to answer, so no reset is sent: it might reach
    another device. A CH341 adapter does that. On another adapter, SDA is probably held
    low.
line_busy:
  message: $form_errors.line_busy
line_missing:
  message: $form_errors.line_missing
no_answer:
  message: >-
    Nothing answers at {subject}. Check the chip's power, SDA and SCL, its address pins,
    and that a TLC59xxx's RESET pin is high.
no_reset:
  message: A chain of TLC59281 has no reset. Choose an I²C bus.
not_a_group:
  message: This action runs along a group. Choose a group, or a chip's master light.
not_finite:
  message: The value of {field} must be a finite number.
not_i2c:
  message: $form_errors.not_i2c
not_spi:
  message: $form_errors.not_spi
nothing_to_test:
  message: >-
    The target holds no chip that can test its LEDs. Only the TLC59108 and TLC59116 can.
out_of_range:
  message: The value of {field} must be between {lowest} and {highest}.
over_limit:
  message: >-
    That would draw {current} mA from {name}, whose limit is {limit} mA, and this chain
    cannot dim. Turn other lights off first.
permission_denied:
  message: $form_errors.permission_denied
pwm_missing:
  message: $form_errors.pwm_missing
pwm_read_only:
  message: $form_errors.pwm_read_only
reset_address_taken:
  message: >-
    Another device answers at {subject}, the reset address, and would receive the reset
    too. Nothing was sent. Cut the chips' power instead.
stopping:
  message: The bus is being unloaded. Try again in a moment.
switch_failed:
  message: >-
    {switch}, the switch of {name}, did not come on, so the lights stay off.
switch_unavailable:
  message: >-
    {switch}, the switch of {name}, is unavailable, so the lights stay as they are.
unknown_effect:
  message: >-
    This light has no effect "{effect}". It has: {effects}.
wrong_device:
  message: >-
    Something answers at {subject}, but it does not look like this chip. Other devices use
    these addresses too; check the model and the address pins.
exclusive_fields:
  message: Give either {first} or {second}, not both.
no_effect:
  message: Choose an effect, or give steps of your own.
not_a_number:
  message: >-
    The bar's value must be a number, and "{value}" is none. If it comes from a sensor,
    that may be unavailable.
step_count:
  message: An effect takes 1 to {most} steps, not {count}.
step_invalid:
  message: >-
    Step {number} cannot be read. A step has the numbers brightness_pct and seconds, and
    may have fade and a colour.
step_length:
  message: >-
    Step {number} must last at least one frame, which is 0.017 seconds, and at most
    {longest} seconds.
port_unusable:
  message: >-
    {name} cannot take frames, because UDP port {port} cannot be opened: {reason}. If
    another program uses it, stop that program or give the group another port.
external_clock:
  message: >-
    Another program has switched the PCA9685 at {subject} to an external clock, so its
    outputs do not run. Cut the chip's power for a few seconds.
