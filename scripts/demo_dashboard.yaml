views:
  - title: LED demo
    type: sections
    max_columns: 3
    sections:
      - type: grid
        cards:
          - type: custom:tlc59xxx-card
            entity: light.staircase
            layout: stairs
          - type: shortcut
            label: Walk up
            icon: mdi:stairs-up
            tap_action:
              action: perform-action
              perform_action: tlc59xxx.sequence
              target: {entity_id: light.staircase}
              data: {state: "on", brightness: 255, step_delay: 0.18, transition: 0.6}
          - type: shortcut
            label: Leave
            icon: mdi:lightbulb-off-outline
            tap_action:
              action: perform-action
              perform_action: tlc59xxx.sequence
              target: {entity_id: light.staircase}
              data: {state: "off", step_delay: 0.18, transition: 0.9}
          - type: tile
            entity: input_number.level_bar
            features: [{type: numeric-input, style: slider}]
            features_position: inline
            grid_options: {columns: 12}
          - type: shortcut
            label: Doorbell alert
            icon: mdi:bell-ring
            grid_options: {columns: 12}
            tap_action:
              action: perform-action
              perform_action: tlc59xxx.effect
              target: {entity_id: light.staircase}
              data: {effect: alternate, speed: 200, brightness: 255, duration: 4}
          - type: markdown
            text_only: true
            content: Tap a lamp to switch it, drag sideways to dim it, or hold it for more.
      - type: grid
        cards:
          - type: custom:tlc59xxx-schedule-card
            entity: switch.reef_schedule
          - type: custom:tlc59xxx-card
            entity: light.tank
            color: blue
      - type: grid
        cards:
          - type: custom:tlc59xxx-card
            entity: light.shelves
          - type: shortcut
            label: Rainbow
            icon: mdi:looks
            tap_action: {action: perform-action, perform_action: script.rainbow}
          - type: shortcut
            label: All white
            icon: mdi:white-balance-sunny
            tap_action:
              action: perform-action
              perform_action: light.turn_on
              target: {entity_id: [light.shelf_1, light.shelf_2, light.shelf_3, light.shelf_4, light.shelf_5]}
              data: {rgb_color: [255, 255, 255], brightness: 255, effect: "off", transition: 1}
          - type: entities
            entities:
              - {entity: number.shelves_effect_speed, name: Speed}
          - type: tile
            entity: input_boolean.shelf_plug
            name: Supply plug
          - type: tile
            entity: sensor.shelf_supply_energy
            name: Energy
      - type: grid
        cards:
          - type: custom:tlc59xxx-card
            entity: light.tlc59116_0x60_master
            name: The chip behind the stairs
          - type: entities
            entities:
              - {entity: select.tlc59116_0x60_simulate_open_led, name: Break an LED}
              - {entity: switch.tlc59116_0x60_simulate_loose_wire, name: Unplug the chip}
              - {entity: script.power_cut, action_name: Press}
              - {entity: button.tlc59116_0x60_simulate_overheating, name: Overheat}
          - type: tile
            entity: binary_sensor.tlc59116_0x60_led_fault
            name: LEDs
          - type: tile
            entity: binary_sensor.tlc59116_0x60_overheated
            name: Temperature
  - title: TLC59281 chain
    path: chain
    type: sections
    sections:
      - type: grid
        cards:
          - type: custom:tlc59xxx-card
            entity: light.demo_chain_master
            name: Demo chain
            color: green
          - type: tile
            entity: light.demo_chain_master
            name: Master
            features: [{type: light-brightness}, {type: light-effect}]
            grid_options: {columns: 12}
  - title: Blueprints
    path: blueprints
    type: sections
    sections:
      - type: grid
        cards:
          - type: markdown
            content: >-
              To try a [blueprint](/config/blueprint/dashboard), give it
              *Stairs bottom motion*, *Stairs top motion*, *Wall button* or *Toggle*.
              The switches below set them off.
          - type: entities
            show_header_toggle: false
            entities:
              - input_boolean.somebody_downstairs
              - input_boolean.somebody_upstairs
              - input_boolean.hold_the_wall_button
              - input_boolean.toggle
      - type: grid
        cards:
          - type: custom:tlc59xxx-card
            entity: light.staircase
            layout: stairs
