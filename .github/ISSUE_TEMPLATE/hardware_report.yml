name: Hardware report
description: Tell how the integration did on real chips, good or bad.
title: "Hardware report: "
body:
  - type: markdown
    attributes:
      value: >-
        Please press **Check hardware** on the bus's device page first. Its result
        appears under Notifications, and the
        [manual](https://github.com/OWNER/tlc59xxx/blob/main/docs/reference/hardware-check.md)
        explains it. A report that everything worked is as useful as any other.
  - type: textarea
    id: report
    attributes:
      label: Report of the hardware check
      description: >-
        Paste the block at the end of the notification. If the bus failed to start and
        has no button, run the action Check hardware under Developer tools. If you
        could not add the bus at all, give the form's message instead.
    validations:
      required: true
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
      placeholder: Raspberry Pi 5, I²C on the pin header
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
      description: The notification lists those that matter for your chips. Skip the rest.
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
      description: What did you see in those that failed?
  - type: textarea
    id: diagnostics
    attributes:
      label: Diagnostics
      description: >-
        Choose Download diagnostics in the bus's menu, and drop the file here. Unlike
        the report, it holds the names that you gave. If you would rather keep those
        to yourself, or have no bus, say so here.
    validations:
      required: true
