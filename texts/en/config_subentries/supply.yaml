entry_type: Supply
initiate_flow:
  user: Add supply
  reconfigure: Reconfigure supply
step:
  user:
    title: Add a supply
    description: |-
      What feeds the LEDs of some chips. It gets meters, and can have a current limit and a switch.

      The limit and the meters need each output's current, from R_EXT or from the LED current of its chip or light. Still unknown for: {lacking}
    inputs:
      name:
        name: Name
        description: What to call the supply.
      voltage:
        name: Voltage
        description: The voltage of the LEDs' supply, like 12 or 3.3.
      chips:
        name: Chips
        description: >-
          The chips whose LEDs it feeds. Leave it empty for all, those added later
          included.
      max_current:
        name: Current limit
        description: >-
          Above it, all its lights are dimmed alike. Type it like 2500 mA or 2.5 A. It
          replaces no fuse.
      switch:
        name: Switch
        description: >-
          Turns the supply on for the first light, and off after the last. It must not cut
          the chips' own power.
      on_delay:
        name: On delay
        description: How long the supply takes to come up after its switch.
      off_delay:
        name: Off delay
        description: How long the switch stays on after the last light is dark.
  reconfigure:
    title: Reconfigure the supply
    description: |-
      What feeds the LEDs of some chips. It gets meters, and can have a current limit and a switch.

      The limit and the meters need each output's current, from R_EXT or from the LED current of its chip or light. Still unknown for: {lacking}

      Deleted chips that it will feed again when they return: {deleted}
    inputs: $config_subentries.supply.step.user.inputs
error:
  include:
    - $form_errors.ambiguous_number
    - $form_errors.chip_has_supply
    - $form_errors.current_unknown
    - $form_errors.name_empty
    - $form_errors.not_a_switch
    - $form_errors.out_of_range
    - $form_errors.switch_on_this_bus
  not_a_number: >-
    "{subject}" is not a number that this field can read. Type a voltage like 12 or 3.3 V,
    and a current like 2500 mA or 2.5 A.
abort: $form_aborts
