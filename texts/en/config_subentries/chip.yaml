entry_type: Chip
initiate_flow:
  user: Add chip
  reconfigure: Reconfigure chip
step:
  user:
    title: Add a chip
    description: |-
      A chip that was deleted from this address or position comes back with its name, its lights and its groups. It also gets its settings back, where you leave the defaults.

      [Help with setting up]({manual})
    inputs:
      model: $config.step.chips.inputs.model
      address:
        name: Address
        description: >-
          Pick one that answered, or type it, like 0x40. Seeed's Grove board is not
          scanned: type 0x7F.
      position:
        name: Position
        description: The chip's place in the chain, counted from the host.
    sections:
      outputs:
        name: Outputs
        inputs:
          connected_outputs:
            name: Connected outputs
            description: >-
              Outputs that are not listed get no entities and stay off. An 8-output chip
              ignores OUT8 to OUT15.
          power_on:
            name: Power-on behaviour
            description: >-
              What to do if the chip has lost power when Home Assistant starts.
          inverted:
            name: Inverted wiring
            description: >-
              Choose it if a lamp is lit when it should be off: an LED from the supply
              to a PCA9685's pin, or an external dimmer on a TLC59xxx. Such a lamp
              lights at power-up, until Home Assistant has set it.
          led_current:
            name: LED current
            description: >-
              What one output draws when fully on, like 20 mA or 1.5 A. Only a supply's
              limit and meters need it. R_EXT gives it too, unless there is an external
              dimmer.
      dimming:
        name: Dimming
        description: For this chip's plain output lights. A named light has its own.
        inputs:
          curve:
            name: Curve
            description: >-
              How brightness turns into light. CIE looks even to the eye; choose linear if
              an external dimmer has its own curve.
          gamma:
            name: Gamma
            description: The exponent of the gamma curve. Other curves ignore it.
          lowest_level:
            name: Lowest level
            description: >-
              The output at the dimmest setting, for lamps that do not light below some
              level.
          highest_level:
            name: Highest level
            description: >-
              The output at full brightness. Effects and flashes keep to it too.
          default_transition:
            name: Default transition
            description: The length of a fade when a call names none.
          fine_dimming:
            name: Fine dimming
            description: >-
              Not for the PCA9685. Eight times finer steps at the dark end, but with 190
              Hz flicker there. It does nothing on an inverted output.
      current:
        name: Current
        description: For the TLC59108 and TLC59116, which regulate their current.
        inputs:
          r_ext:
            name: R_EXT
            description: >-
              The resistor on the chip's REXT pin, like 1200 or 1k2. With it, the current
              is set in mA and not in percent.
          max_current:
            name: Highest current
            description: >-
              A ceiling for each output that is never exceeded, like 12.5. It needs R_EXT.
      pwm:
        name: PWM frequency and output stage
        description: For the PCA9685.
        inputs:
          pwm_frequency: $config.step.chips.sections.pwm.inputs.pwm_frequency
          open_drain: $config.step.chips.sections.pwm.inputs.open_drain
  reconfigure:
    title: Reconfigure the chip
    inputs:
      model:
        name: Model
        description: $config.step.chips.inputs.model.description
      address:
        name: Address
        description: $config_subentries.chip.step.user.inputs.address.description
      position: $config_subentries.chip.step.user.inputs.position
    sections:
      outputs: $config_subentries.chip.step.user.sections.outputs
      dimming: $config_subentries.chip.step.user.sections.dimming
      current: $config_subentries.chip.step.user.sections.current
      pwm:
        name: PWM frequency and output stage
        description: >-
          For the PCA9685. As it is saved, it dims at {frequency} Hz. Changing that stops
          the outputs for a moment: plain lamps go dark, and inverted lamps flash at full
          brightness.
        inputs: $config_subentries.chip.step.user.sections.pwm.inputs
  deleted:
    title: Is this the chip that was deleted?
    description: |-
      {chip} was deleted from this address.

      If you bring it back, this chip becomes that one. It keeps its named lights and groups, but its own output lights and master make way for those of the deleted chip.
    menu_options:
      same_chip: Yes, bring it back
      other_chip: No, only change the address
    menu_option_descriptions:
      same_chip: >-
        Its entity ids, name, settings, lights and groups return. The named lights and
        groups of the chip that you are reconfiguring move to it.
      other_chip: >-
        The chip that you are reconfiguring keeps its own entity ids and settings.
error:
  include:
    - $form_errors.header_bus_off
    - $form_errors.i2c_dev_missing
    - $form_errors.line_held_low
    - $form_errors.no_i2c_devices
    - $form_errors.address_ambiguous
    - $form_errors.address_busy
    - $form_errors.address_in_use
    - $form_errors.address_invalid
    - $form_errors.address_out_of_range
    - $form_errors.address_reserved
    - $form_errors.ambiguous_number
    - $form_errors.bus_changed
    - $form_errors.bus_failed
    - $form_errors.bus_hung
    - $form_errors.bus_missing
    - $form_errors.ceiling_too_low
    - $form_errors.current_too_high
    - $form_errors.every_address_answers
    - $form_errors.levels_reversed
    - $form_errors.new_fields
    - $form_errors.no_answer
    - $form_errors.no_current_control
    - $form_errors.no_fine_dimming
    - $form_errors.not_i2c
    - $form_errors.out_of_range
    - $form_errors.output_needed
    - $form_errors.permission_denied
    - $form_errors.r_ext_needed
    - $form_errors.wrong_device
  no_pwm_settings: >-
    Only a PCA9685 has these settings. Check the model, or put them back to their
    defaults: 870 Hz, and no open drain.
  not_a_number: >-
    "{subject}" is not a number that this field can read. Type a resistor like 1200 or
    1k2, a current like 12.5 or 12.5 mA, and a frequency like 870 or 1 kHz.
  nothing_answers: >-
    No new chip answers. Each chip needs an address of its own, which its address pins
    set. On a Raspberry Pi, VCC goes to pin 1 (3.3 V), SDA to pin 3, SCL to pin 5 and
    GND to pin 6. Submit with no address to scan again.
abort:
  chain_complete: >-
    Every chip of the chain is set up. To make the chain longer, reconfigure it.
  reconfigure_successful: Saved. The chip dims at {frequency} Hz.
  deleted_meanwhile: $form_aborts.deleted_meanwhile
create_entry:
  frequency: The chip dims at {frequency} Hz.
