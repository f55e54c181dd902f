views:
  - title: LED demo
    type: sections
    max_columns: 3
    sections:
      - type: grid
        cards:
          - type: heading
            heading: Outputs
          - type: tile
            entity: light.tlc59116_0x60_out0
            name: OUT0
            features: [{type: light-brightness}]
          - type: tile
            entity: light.tlc59116_0x60_out1
            name: OUT1
            features: [{type: light-brightness}]
          - type: tile
            entity: light.tlc59116_0x60_out2
            name: OUT2
            features: [{type: light-brightness}]
          - type: tile
            entity: light.tlc59116_0x60_out3
            name: OUT3
            features: [{type: light-brightness}]
          - type: tile
            entity: light.tlc59116_0x60_master
            name: Master
            features: [{type: light-brightness}]
            grid_options: {columns: 12}
      - type: grid
        cards:
          - type: heading
            heading: Lamps
          - type: tile
            entity: light.colour_lamp
            name: Colour lamp
            features: [{type: light-brightness}]
            grid_options: {columns: 12}
          - type: tile
            entity: light.tunable_white
            name: Tunable white
            features: [{type: light-brightness}, {type: light-color-temp}]
            grid_options: {columns: 12}
      - type: grid
        cards:
          - type: heading
            heading: Staircase
          - type: tile
            entity: light.staircase
            name: Staircase
            features: [{type: light-brightness}]
            grid_options: {columns: 12}
          - type: button
            name: Walk up
            icon: mdi:stairs-up
            grid_options: {columns: 4}
            tap_action:
              action: perform-action
              perform_action: tlc59xxx.sequence
              target: {entity_id: light.staircase}
              data: {state: "on", direction: forward, step_delay: 0.3, transition: 0.6}
          - type: button
            name: Walk down
            icon: mdi:stairs-down
            grid_options: {columns: 4}
            tap_action:
              action: perform-action
              perform_action: tlc59xxx.sequence
              target: {entity_id: light.staircase}
              data: {state: "on", direction: reverse, step_delay: 0.3, transition: 0.6}
          - type: button
            name: Leave
            icon: mdi:lightbulb-off-outline
            grid_options: {columns: 4}
            tap_action:
              action: perform-action
              perform_action: tlc59xxx.sequence
              target: {entity_id: light.staircase}
              data: {state: "off", step_delay: 0.3, transition: 0.6}
      - type: grid
        cards:
          - type: heading
            heading: Faults
          - type: tile
            entity: binary_sensor.tlc59116_0x60_out0_fault
            name: OUT0
          - type: tile
            entity: binary_sensor.tlc59116_0x60_out1_fault
            name: OUT1
          - type: tile
            entity: binary_sensor.tlc59116_0x60_out2_fault
            name: OUT2
          - type: tile
            entity: binary_sensor.tlc59116_0x60_out3_fault
            name: OUT3
          - type: tile
            entity: binary_sensor.tlc59116_0x60_led_fault
            name: Any LED
          - type: tile
            entity: binary_sensor.tlc59116_0x60_overheated
            name: Overheated
          - type: entities
            entities:
              - {entity: button.tlc59116_0x60_test_leds, name: Test LEDs}
      - type: grid
        cards:
          - type: heading
            heading: Break something
          - type: markdown
            content: Faults show within five seconds, on outputs that are fully on.
          - type: entities
            entities:
              - {entity: select.tlc59116_0x60_simulate_open_led, name: Open LED}
              - {entity: button.tlc59116_0x60_simulate_overheating, name: Overheat}
              - {entity: switch.tlc59116_0x60_simulate_loose_wire, name: Unplug}
              - {entity: button.tlc59116_0x60_simulate_power_cut, name: Cut the power}
      - type: grid
        cards:
          - type: heading
            heading: TLC59281 chain
          - type: tile
            entity: light.demo_chain_master
            name: Master
            features: [{type: light-brightness}]
            grid_options: {columns: 12}
          - type: tile
            entity: light.tlc59281_1_out0
            name: Chip 1 OUT0
          - type: tile
            entity: light.tlc59281_1_out15
            name: Chip 1 OUT15
          - type: tile
            entity: light.tlc59281_2_out0
            name: Chip 2 OUT0
          - type: tile
            entity: light.tlc59281_2_out15
            name: Chip 2 OUT15
          - type: tile
            entity: light.tlc59281_3_out0
            name: Chip 3 OUT0
          - type: tile
            entity: light.tlc59281_3_out15
            name: Chip 3 OUT15
