entry_type: Named light
initiate_flow:
  user: Add light
  reconfigure: Reconfigure light
step:
  user:
    title: Add a light
    description: >-
      One lamp on one or more outputs. It gets its own device, so it can have its own
      area.
    inputs:
      name:
        name: Name
        description: What to call the light.
      type:
        name: Type
        description: The colours of the lamp's LEDs.
      count:
        name: Number of lamps
        description: >-
          More than one makes numbered lamps on consecutive free outputs. You see the
          assignment first.
  reconfigure:
    title: Reconfigure the light
    description: $config_subentries.light.step.user.description
    inputs:
      name: $config_subentries.light.step.user.inputs.name
      type: $config_subentries.light.step.user.inputs.type
  outputs:
    title: Choose the outputs
    description: |-
      Which outputs is {name} wired to? Their plain lights go away while it owns them.

      An output that is in a group names that group: choose it, and this lamp takes its place there. An output of a deleted chip stays, so that the lamp returns with its chip.
    inputs:
      white:
        name: White
        description: The outputs of the white LEDs; several if they are in parallel.
      cold:
        name: Cold white
        description: The outputs of the cold white LEDs; several if they are in parallel.
      warm:
        name: Warm white
        description: The outputs of the warm white LEDs; several if they are in parallel.
      red:
        name: Red
        description: The outputs of the red LEDs; several if they are in parallel.
      green:
        name: Green
        description: The outputs of the green LEDs; several if they are in parallel.
      blue:
        name: Blue
        description: The outputs of the blue LEDs; several if they are in parallel.
      amber:
        name: Amber
        description: The outputs of the amber LEDs; several if they are in parallel.
      preview:
        name: Light the chosen outputs
        description: >-
          Shows which wire is which, until this form closes. If nothing lights at once,
          choose Submit, which does not save yet.
    sections:
      dimming:
        name: Dimming
        inputs:
          curve: $config_subentries.chip.step.user.sections.dimming.inputs.curve
          gamma: $config_subentries.chip.step.user.sections.dimming.inputs.gamma
          lowest_level: $config_subentries.chip.step.user.sections.dimming.inputs.lowest_level
          highest_level: $config_subentries.chip.step.user.sections.dimming.inputs.highest_level
          default_transition: $config_subentries.chip.step.user.sections.dimming.inputs.default_transition
      balance:
        name: White balance
        inputs:
          cold_kelvin:
            name: Cold white temperature
            description: From the cold LEDs' datasheet.
          warm_kelvin:
            name: Warm white temperature
            description: From the warm LEDs' datasheet.
          white_trim:
            name: White trim
            description: Lower it if white is too strong in a mix.
          cold_trim:
            name: Cold white trim
            description: Lower it if cold white is too strong in a mix.
          warm_trim:
            name: Warm white trim
            description: Lower it if warm white is too strong in a mix.
          red_trim:
            name: Red trim
            description: Lower it if red is too strong in a mix.
          green_trim:
            name: Green trim
            description: Lower it if green is too strong in a mix.
          blue_trim:
            name: Blue trim
            description: Lower it if blue is too strong in a mix.
          amber_trim:
            name: Amber trim
            description: Lower it if amber is too strong in a mix.
      power:
        name: Power-on and wiring
        inputs:
          power_on: $config_subentries.chip.step.user.sections.outputs.inputs.power_on
          inverted:
            name: Inverted wiring
            description: >-
              A new lamp starts as its chip is wired. Choose it if the lamp is lit when
              it should be off. Such a lamp lights at power-up, until Home Assistant has
              set it.
      current:
        name: LED current
        description: >-
          For a supply's limit and meters: what one output draws when fully on. Left
          empty, it comes from the chip.
        inputs:
          led_current:
            name: LED current
            description: For each output, like 20 mA or 1.5 A.
          white_current:
            name: White current
            description: For each white output, like 20 mA or 1.5 A.
          cold_current:
            name: Cold white current
            description: For each cold white output, like 20 mA or 1.5 A.
          warm_current:
            name: Warm white current
            description: For each warm white output, like 20 mA or 1.5 A.
          red_current:
            name: Red current
            description: For each red output, like 20 mA or 1.5 A.
          green_current:
            name: Green current
            description: For each green output, like 20 mA or 1.5 A.
          blue_current:
            name: Blue current
            description: For each blue output, like 20 mA or 1.5 A.
          amber_current:
            name: Amber current
            description: For each amber output, like 20 mA or 1.5 A.
  series:
    title: Check the outputs
    description: |-
      {assignment}

      Where a line names a group, the lamp takes the place of its outputs in that group. If you change the assignment below, Submit shows the new one before anything is made.
    inputs:
      first_output:
        name: First output
        description: >-
          The lamps take the free outputs from here on, running on into the next chip.
      color_order:
        name: Colour order
        description: The initials of each lamp's colours, in the order of its outputs.
      outputs_per_color:
        name: Outputs for each colour
        description: More than one if LEDs are wired to several outputs in parallel.
      group:
        name: Put them in a group
        description: A group called {name}, with the lamps in this order.
      keep_mix:
        name: Put them in a group that keeps their mix
        description: >-
          That group gets a level of its own, which multiplies the lamps' brightness and
          leaves their ratios alone.
      preview:
        name: Light the chosen outputs
        description: >-
          Shows the colour order: RGB lamps should show red, green, blue in turn. If
          nothing lights at once, choose Submit, which does not save yet.
    sections: $config_subentries.light.step.outputs.sections
error:
  include:
    - $form_errors.ambiguous_number
    - $form_errors.kelvin_reversed
    - $form_errors.levels_reversed
    - $form_errors.name_empty
    - $form_errors.name_in_use
    - $form_errors.no_output
    - $form_errors.out_of_range
    - $form_errors.output_in_use
    - $form_errors.output_twice
    - $form_errors.preview_lit
    - $form_errors.too_few_outputs
    - $form_errors.wiring_differs
  not_a_number: >-
    "{subject}" is not a number that this field can read. Type a current like 12.5, 12.5
    mA or 1.5 A.
abort:
  no_outputs: This bus has no connected outputs. Add a chip first.
  series_added: The lamps and their group were added.
  deleted_meanwhile: $form_aborts.deleted_meanwhile
