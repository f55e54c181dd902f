initiate_flow:
  user: Add bus
step:
  user:
    title: How are the chips connected?
    menu_options:
      i2c: I²C
      spi: SPI
      simulated: Simulated
    menu_option_descriptions:
      i2c: PCA9685, TLC59108, TLC59108F, TLC59116 or TLC59116F
      spi: A chain of TLC59281
      simulated: >-
        No hardware: build scenes and automations before you solder
  i2c:
    title: Choose the I²C adapter
    description: |-
      The adapter is scanned by reading only.

      [Help with setting up]({manual})
    inputs:
      bus:
        name: Adapter
        description: >-
          Pick one, or type its path or number. A Raspberry Pi's pin header is /dev/i2c-1.
  chips:
    title: Choose the chips
    description: |-
      Addresses that answered: {found}

      Other devices use these addresses too, so pick only your LED chips. You can add chips of another model afterwards. To scan again, submit with no address.

      [Help with setting up]({manual})
    inputs:
      model:
        name: Model
        description: As printed on the chip. The suggestion is only a guess, so check it.
      addresses:
        name: Addresses
        description: >-
          Pick or type one for each chip, like 0x40. Seeed's Grove board is not scanned:
          type 0x7F.
    sections:
      pwm:
        name: PCA9685 wiring and frequency
        description: For the PCA9685 only. Each chip can be reconfigured later.
        inputs:
          inverted:
            name: Inverted wiring
            description: >-
              How the LEDs are wired to the chip. A named light has its own setting.
          pwm_frequency:
            name: PWM frequency
            description: >-
              From 24 to 1526 Hz. Leave it at 870, unless the supply whines (go lower)
              or cameras show bands (go higher). Dimming inputs for 1 kHz need 870 or
              less.
          open_drain:
            name: Open drain
            description: >-
              Leave it off, unless your LEDs have a built-in Zener diode or the input
              has its own pull-up.
  spi:
    title: Describe the chain
    description: |-
      A chain cannot answer, so nothing here can be checked against the chips.

      Wire LAT to chip select if you can. With LAT on a GPIO line, other devices on the same SPI controller can light the wrong outputs for some seconds.
    inputs:
      bus:
        name: SPI device
        description: Pick one, or type its path. Its chip select goes to LAT.
      chain_length:
        name: Number of chips
        description: >-
          How many TLC59281 are daisy-chained. The one nearest to the host is #1.
    sections:
      wiring:
        name: Clock, LAT and BLANK
        inputs:
          clock_speed:
            name: Clock speed
            description: Lower it if wrong lights come on with long wires.
          lat_gpio:
            name: LAT on a GPIO line
            description: >-
              Only if LAT is not on chip select; other devices on the same SPI controller
              can then disturb the chain. Pick a line, or type its name or number.
          blank_gpio:
            name: BLANK on a GPIO line
            description: >-
              Keeps the chain dark until its first frame. Pick a line, or type its name or
              number.
          blank_pwm:
            name: BLANK on a PWM channel
            description: >-
              Does the same, and adds a master dimmer. GPIO 18 is channel 2 on a Raspberry
              Pi 5, and channel 0 on older ones.
  simulated:
    title: Simulate chips
    description: They behave like real ones, and have controls that make them fail.
    inputs:
      model:
        name: Model
        description: You can add I²C chips of another model afterwards.
      count:
        name: Number of chips
        description: >-
          Up to 14 of a TLC59108 or TLC59116, 55 of a PCA9685, or 64 in a chain of
          TLC59281.
  reconfigure:
    title: Change the chain
    description: |-
      A shorter chain loses its last chips, with their output lights. It also cuts off these named lights and groups, or their members there, until you make it longer again:

      {users}
    inputs: $config.step.spi.inputs
    sections: $config.step.spi.sections
error:
  include:
    - $form_errors.address_ambiguous
    - $form_errors.address_busy
    - $form_errors.address_invalid
    - $form_errors.address_out_of_range
    - $form_errors.address_reserved
    - $form_errors.ambiguous_number
    - $form_errors.blank_twice
    - $form_errors.bus_failed
    - $form_errors.bus_hung
    - $form_errors.bus_missing
    - $form_errors.every_address_answers
    - $form_errors.header_bus_off
    - $form_errors.i2c_dev_missing
    - $form_errors.line_busy
    - $form_errors.line_held_low
    - $form_errors.line_missing
    - $form_errors.line_twice
    - $form_errors.no_addresses
    - $form_errors.no_answer
    - $form_errors.no_i2c_devices
    - $form_errors.no_pwm_settings
    - $form_errors.no_spi_devices
    - $form_errors.not_a_number
    - $form_errors.not_i2c
    - $form_errors.not_spi
    - $form_errors.nothing_answers
    - $form_errors.out_of_range
    - $form_errors.permission_denied
    - $form_errors.pwm_missing
    - $form_errors.pwm_read_only
    - $form_errors.too_many_chips
    - $form_errors.wrong_device
abort:
  already_configured: >-
    This bus is already set up. To add a chip to it, choose Add chip on the integration's
    page.
  nothing_to_reconfigure: >-
    A simulated I²C bus has no settings of its own. Reconfigure its chips instead.
create_entry:
  frequency: The chips dim at {frequency} Hz.
