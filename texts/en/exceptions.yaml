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
  message: The value of {label} must be a finite number.
not_i2c:
  message: $form_errors.not_i2c
not_spi:
  message: $form_errors.not_spi
nothing_to_test:
  message: >-
    The target holds no chip that can test its LEDs. Only the TLC59108 and TLC59116 can.
out_of_range:
  message: The value of {label} must be between {lowest} and {highest}.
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
  message: Give either {first_label} or {second_label}, not both.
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
    Step {number} cannot be read. A step needs a Brightness (brightness_pct) and a Length
    (seconds). It may have Fade and a Colour.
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
table_empty:
  message: >-
    The table has no points. Each row needs a time and its levels, like 12:00 80 45.
too_many_points:
  message: >-
    A program can have at most {most} points.
too_many_programs:
  message: >-
    A schedule can have at most {most} programs. Delete one first.
table_time:
  message: >-
    Row {row}: "{text}" is not a time. Write it like 8:30, 8:30 pm or sunset+0:30.
table_count:
  message: >-
    Row {row} has {found} levels, and the schedule has {channels} channels. Give a level
    for each channel, or one for all.
table_level:
  message: >-
    Row {row}: "{text}" is not a level from 0 to 100.
table_comma:
  message: >-
    Row {row} can be read in two ways. Put spaces or semicolons between the levels, or
    use a decimal point.
table_header:
  message: >-
    The header in row {row} names only some channels, or one twice. Name each once, or
    leave the header out. They are: {names}.
table_blueprint_point:
  message: >-
    The point in row {row} needs both a time and levels.
not_a_time:
  message: >-
    "{text}" is not a time. Write it like 8:30, 8:30 pm or sunset+0:30.
program_name:
  message: >-
    A program's name needs 1 to {longest} characters, and cannot be unknown or
    unavailable.
unknown_program:
  message: >-
    There is no program "{program}". This schedule has: {programs}.
program_exists:
  message: >-
    There already is a program "{program}". Choose another name.
program_changed:
  message: >-
    Somebody else has changed or deleted "{program}" meanwhile, so nothing was saved.
program_selected:
  message: >-
    "{program}" is the selected program. Select another one before you delete it.
channel_color:
  message: >-
    That is not a colour for a channel of this schedule.
no_lamp_to_preview:
  message: >-
    No lamp of this schedule can be reached, so there is nothing to preview on.
not_a_schedule:
  message: >-
    {entity_id} is not a schedule's switch.
table_order:
  message: >-
    Row {row}: the day seems to begin again at "{text}". Use the 24-hour clock or add am
    and pm, and paste one program at a time.
