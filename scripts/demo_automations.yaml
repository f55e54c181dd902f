- id: demo_start
  alias: Light the demo
  triggers:
    - {trigger: homeassistant, event: start}
  actions:
    - action: light.turn_on
      target: {entity_id: light.staircase}
      data: {brightness_pct: 35, effect: "off"}
    - action: light.turn_on
      target: {entity_id: light.colour_lamp}
      data: {brightness_pct: 100, rgb_color: [255, 120, 220]}
    - action: light.turn_on
      target: {entity_id: light.tlc59116_0x60_out3}
      data: {brightness_pct: 100}
    - action: script.rainbow
    - action: light.turn_on
      target:
        entity_id: [light.tlc59281_1_out0, light.tlc59281_1_out5, light.tlc59281_2_out10]
    - action: button.press
      target: {entity_id: button.tlc59116_0x60_test_leds}

- id: demo_bar
  alias: Show the level on the stairs
  mode: restart
  triggers:
    - {trigger: state, entity_id: input_number.level_bar, not_to: [unavailable]}
  actions:
    - action: tlc59xxx.bar
      target: {entity_id: light.staircase}
      data: {value: "{{ trigger.to_state.state }}", brightness: 255, transition: 0.8}

- id: demo_led_test
  alias: Test the LEDs when one is broken or mended, or the chip is back
  description: Polling judges only the LEDs that are fully on.
  triggers:
    - trigger: state
      entity_id: select.tlc59116_0x60_simulate_open_led
      not_from: [unavailable]
      not_to: [unavailable]
    - trigger: state
      entity_id: binary_sensor.tlc59116_0x60_led_fault
      from: unavailable
  conditions:
    - {condition: state, entity_id: switch.tlc59116_0x60_simulate_loose_wire, state: "off"}
  actions:
    - action: button.press
      target: {entity_id: button.tlc59116_0x60_test_leds}
