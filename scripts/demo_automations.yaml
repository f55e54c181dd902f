- id: demo_start
  alias: Light the demo
  triggers:
    - {trigger: homeassistant, event: start}
  actions:
    - action: light.turn_on
      target: {entity_id: light.staircase}
      data: {brightness_pct: 25, effect: "off"}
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

- id: demo_aquarium
  alias: A day in a minute
  mode: queued
  triggers:
    - {trigger: homeassistant, event: start}
    - {trigger: time_pattern, seconds: /10}
  variables:
    # Red, green, blue, cold white and warm white, and the brightness in percent.
    day:
      - [[255, 90, 0, 0, 90], 65] # sunrise
      - [[0, 120, 130, 220, 120], 90]
      - [[0, 210, 255, 200, 0], 100] # noon
      - [[120, 60, 0, 40, 255], 90]
      - [[255, 30, 110, 0, 40], 65] # sunset
      - [[0, 70, 255, 0, 0], 45] # moonlight
    next: "{{ day[now().second // 10] }}"
  actions:
    - action: light.turn_on
      target: {entity_id: light.aquarium}
      data:
        rgbww_color: "{{ next[0] }}"
        brightness_pct: "{{ next[1] }}"
        transition: "{{ 10 if trigger.platform == 'time_pattern' else 0 }}"

- id: demo_led_test
  alias: Test the LEDs when one is broken or mended
  description: Polling judges only the LEDs that are fully on.
  triggers:
    - trigger: state
      entity_id: select.tlc59116_0x60_simulate_open_led
      not_from: [unavailable]
      not_to: [unavailable]
  conditions:
    - {condition: state, entity_id: switch.tlc59116_0x60_simulate_loose_wire, state: "off"}
  actions:
    - action: button.press
      target: {entity_id: button.tlc59116_0x60_test_leds}
