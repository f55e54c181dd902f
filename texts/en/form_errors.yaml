adapter_in_use: >-
  Another bus is set up on {subject}. Reconfigure this one to the adapter that its chips
  are on.
address_ambiguous: >-
  That can mean two addresses: {subject}. Type the one that you mean, with 0x in front.
address_busy: >-
  A kernel driver owns the address {subject}. If that is your LED chip, remove the overlay
  or module that binds it, usually leds-tlc591xx.
address_in_use: The chip at {subject} is already set up.
address_invalid: >-
  "{subject}" is not an address. Type it like 0x60.
address_out_of_range: >-
  This model cannot have the address {subject}. A TLC59108 or TLC59108F is between 0x40
  and 0x4F, a TLC59116 or TLC59116F between 0x60 and 0x6F, and a PCA9685 between 0x40 and
  0x7F. Check the model.
address_reserved: >-
  Chips on this bus keep {subject} for All Call or for their reset, so no chip can have
  it, a PCA9685 beside them included. If a scan shows it, that is a chip answering twice:
  use its other address, or rewire its address pins.
ambiguous_number: >-
  "{subject}" could mean two things, since a comma or a point before three digits can mark
  thousands or decimals. Type it like 1200, or like 1.2.
blank_twice: >-
  BLANK is one pin: give either a GPIO line or a PWM channel.
bus_changed: >-
  {subject} is now another adapter than the one that was set up. Take it in Settings →
  System → Repairs, or reconfigure the bus.
bus_failed: >-
  A transfer on {subject} failed. Another program may be using the bus, or a wire holds it
  low. Try again.
bus_hung: >-
  {subject} does not respond. Look for a wire that holds SDA or SCL low: on a Raspberry
  Pi, a meter must read 3.3 V from pins 3 and 5 to pin 6. Or plug the adapter in again.
  Then submit again.
bus_missing: >-
  {subject} is not there. Check that the adapter is plugged in and enabled, and that a
  container lists it under devices.
ceiling_too_low: >-
  With this resistor the chip cannot go below {subject} mA. Raise the highest current, or
  fit a larger resistor.
chip_has_supply: >-
  A chip has one supply, and this one has its supply already: {subject}. Choose other
  chips, or reconfigure that supply first.
current_too_high: >-
  That allows {subject} mA, and the chip takes at most 120 mA. Check R_EXT, or set a
  highest current of 120 mA or less.
current_unknown: >-
  The limit cannot count these until they have an R_EXT or an LED current: {subject}.
  Submit again to save the supply, and then reconfigure them.
every_address_answers: >-
  Every address on {subject} seems to answer, so it cannot be scanned. A CH341 adapter
  does that: type your chips' addresses, and leave group addresses off. On another
  adapter, SDA is probably held low.
header_bus_off: >-
  The header's bus is off: this host lists only other buses, such as its HDMI ports'. On
  a Raspberry Pi, add the line dtparam=i2c_arm=on to config.txt on the partition
  hassos-boot. Reboot it once, and submit again. The chips go on pins 3 (SDA) and 5
  (SCL).
  A PC needs a USB adapter.
i2c_dev_missing: >-
  I²C is on, and only the module i2c-dev is missing. If you have added it and rebooted
  once, reboot once more. If not, add the line i2c-dev to CONFIG/modules/rpi-i2c.conf on
  the partition hassos-boot, and reboot the host twice. Then submit again. The chips go on
  pins 3 (SDA) and 5 (SCL).
kelvin_reversed: The warm white temperature must be below the cold one.
levels_reversed: The lowest level must be below the highest level.
line_busy: >-
  Another driver or program uses the pin {subject}. Choose another pin, or remove the
  overlay that claims it.
line_held_low: >-
  SDA or SCL is held low, so no chip can be heard. On a Raspberry Pi, a meter must read
  3.3 V from pins 3 (SDA) and 5 (SCL) to pin 6 (GND). Look for a short to ground, a wire
  on the wrong pin, or a board without power. Then submit again.
line_missing: >-
  There is no GPIO line {subject}. Type its number, or the chip's label and the number,
  like pinctrl-bcm2711:17. A container needs the gpiochip device too.
line_twice: LAT and BLANK need different GPIO lines.
member_twice: >-
  {subject} is listed twice.
name_empty: Type a name.
name_in_use: >-
  There already is a light or a group called "{subject}". Choose another name, or submit
  again to use it twice.
new_fields: >-
  The {subject} has more settings, which are now shown below. Nothing is saved yet: check
  them, and submit again.
no_addresses: Pick or type at least one address.
no_answer: >-
  Nothing answers at {subject}. Check the model, the chip's power, SDA and SCL, its
  address pins, and that a TLC59xxx's RESET pin is high.
no_current_control: >-
  A PCA9685 or a model with an F does not regulate current. Leave R_EXT and the highest
  current empty.
no_fine_dimming: >-
  A PCA9685 has no fine dimming, and with its 4096 steps it needs none. Turn it off.
no_i2c_devices: >-
  I²C is off on this host. On a Raspberry Pi with Home Assistant OS, open the SD card's
  partition hassos-boot on another computer. Add the line dtparam=i2c_arm=on to
  config.txt, and the line i2c-dev to CONFIG/modules/rpi-i2c.conf. Reboot the Pi twice,
  and submit again. The chips go on pins 3 (SDA) and 5 (SCL).
no_members: Choose at least one light, a chip or a range.
no_output: Choose at least one output for this colour.
no_pwm_settings: >-
  Only a PCA9685 has these settings. Check the model, or put them back to their defaults:
  not inverted, 870 Hz, and no open drain.
no_spi_devices: >-
  This host shows no SPI device. On Home Assistant OS, add dtparam=spi=on to config.txt,
  then reboot. For a container, enable SPI on the host and list /dev/spidev0.0 under
  devices.
not_a_member: >-
  {subject} is not an output light or a named light of this bus. Groups cannot hold groups
  or other lights.
not_a_number: >-
  "{subject}" is not a number that this field can read.
not_a_switch: >-
  {subject} cannot be turned on and off.
not_i2c: >-
  {subject} is not an I²C adapter that can drive these chips. Choose one from the list,
  like /dev/i2c-1.
not_spi: >-
  {subject} is not an SPI device. Choose one from the list, like /dev/spidev0.0.
nothing_answers: >-
  No chip answers. On a Raspberry Pi, wire VCC to pin 1 (3.3 V), SDA to pin 3, SCL to
  pin 5 and GND to pin 6. Keep off pins 2 and 4, which are 5 V. Check that SDA and SCL
  are not swapped, and that a TLC59xxx's RESET pin is high. Submit with no address to
  scan again.
  Seeed's Grove board is not scanned: choose PCA9685, and type 0x7F.
out_of_range: >-
  This value is outside the range of its field: {subject}.
output_in_use: The light "{subject}" already owns one of these outputs.
output_needed: >-
  The light "{subject}" uses an output that this would take away. Reconfigure or delete
  that light first.
output_twice: >-
  {subject} is chosen twice. An output drives one colour.
permission_denied: >-
  Home Assistant may not open {subject}. Add its user to the group that owns the device,
  or list the device in the container's settings.
preview_lit: >-
  The chosen outputs are lit for 30 seconds, and nothing is saved yet. Submit again to
  save, or choose others to try.
pwm_missing: >-
  There is no PWM channel {subject}. Enable one (on a Raspberry Pi, dtoverlay=pwm) and
  type it as chip:channel, like 0:0. A container needs /sys writable.
pwm_read_only: >-
  The PWM channel {subject} cannot be set, because /sys is read-only. In a container, add
  the line - /sys:/sys under volumes in the compose file, and create the container again.
r_ext_needed: A highest current can only be kept if R_EXT is known. Fill in R_EXT too.
range_invalid: >-
  "{subject}" is not a range of connected outputs on one chip. Type the address or
  position of the chip and then the range, like 0x60 3-9.
sender_invalid: >-
  "{subject}" is not an IP address or a network. Type it like 192.168.1.20 or
  192.168.1.0/24, with no name and no port.
slot_too_high: >-
  An sACN universe has 512 slots, so the first slot cannot be {subject}. Choose a later
  universe instead.
switch_on_this_bus: >-
  {subject} belongs to this bus, so it cannot switch the bus's own supply.
too_few_outputs: >-
  There are too few free outputs: {subject} (free / needed). Ask for fewer, start at an
  earlier output, or add a chip.
too_many_chips: One I²C bus has addresses for {subject} of these chips.
wiring_differs: >-
  Some of these outputs are on a chip with inverted wiring, and some are not. Say how this
  lamp is wired, or choose other outputs.
wrong_device: >-
  The device at {subject} is not the model that you chose. If its own model is named here,
  choose that one. If not, it is no supported chip: check the address pins. The log then
  has the bytes that were read.
