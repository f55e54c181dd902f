name: Hardware report
description: Tell how the integration did on real chips, good or bad.
title: "Hardware report: "
body:
  - type: markdown
    attributes:
      value: >-
        Please follow the
        [hardware check](https://github.com/OWNER/tlc59xxx/blob/main/docs/hardware-check.md)
        first. A report that everything worked is as useful as any other.
  - type: dropdown
    id: result
    attributes:
      label: How did it go?
      options:
        - Everything that I tried worked
        - Some of it worked
        - I could not set it up
    validations:
      required: true
  - type: dropdown
    id: models
    attributes:
      label: Chips
      multiple: true
      options:
        - TLC59108
        - TLC59108F
        - TLC59116
        - TLC59116F
        - TLC59281
        - PCA9685
    validations:
      required: true
  - type: input
    id: host
    attributes:
      label: Host and adapter
      placeholder: Raspberry Pi 5, Home Assistant OS, I²C on the pin header
    validations:
      required: true
  - type: textarea
    id: wiring
    attributes:
      label: Wiring
      description: How many chips, on which board, with which LEDs, and what else is on the bus.
  - type: checkboxes
    id: steps
    attributes:
      label: Steps that passed
      options:
        - label: 1. Set-up
        - label: 2. Outputs
        - label: 3. Dimming
        - label: 4. Master
        - label: 5. Blinking
        - label: 6. Current
        - label: 7. LED faults
        - label: 8. Restart
        - label: 9. Power cut
        - label: 10. RESET line
        - label: 11. Two chips
  - type: textarea
    id: seen
    attributes:
      label: The other steps
      description: Which did you skip, and what did you see in those that failed?
  - type: textarea
    id: diagnostics
    attributes:
      label: Diagnostics
      description: >-
        Choose Download diagnostics in the bus's menu, and drop the file here. If you
        could not set the bus up, give the form's error message and the log instead.
    validations:
      required: true
