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

- id: demo_aquarium
  alias: A day in a minute
  initial_state: true
  mode: queued
  triggers:
    - {trigger: homeassistant, event: start}
    - {trigger: time_pattern, seconds: /10}
  variables:
    # Red, green, blue, cold and warm white; their brightness and the moon's, in percent.
    day:
      - [[255, 110, 0, 0, 60], 80, 0] # sunrise
      - [[0, 200, 170, 110, 60], 95, 0]
      - [[0, 190, 255, 70, 0], 100, 0] # noon
      - [[160, 110, 0, 0, 255], 95, 0]
      - [[255, 40, 110, 0, 20], 80, 30] # sunset
      - [[0, 70, 255, 0, 0], 25, 80] # night
    next: "{{ day[now().second // 10] }}"
    transition: "{{ 10 if trigger.platform == 'time_pattern' else 0 }}"
  actions:
    - parallel:
        - action: light.turn_on
          target: {entity_id: light.aquarium}
          data:
            rgbww_color: "{{ next[0] }}"
            brightness_pct: "{{ next[1] }}"
            transition: "{{ transition }}"
        - action: light.turn_on
          target: {entity_id: light.moonlight}
          data: {brightness_pct: "{{ next[2] }}", transition: "{{ transition }}"}

- id: demo_bar
  alias: Show the level on the stairs
  mode: restart
  triggers:
    - {trigger: state, entity_id: input_number.level_bar, not_to: [unavailable]}
  actions:
    - action: tlc59xxx.bar
      target: {entity_id: light.staircase}
      data: {value: "{{ trigger.to_state.state }}", brightness: 255, transition: 0.8}

- id: demo_stop
  alias: End the day when Home Assistant stops
  description: A bus that is stopping refuses calls, which would be logged as errors.
  triggers:
    - {trigger: homeassistant, event: shutdown}
  actions:
    - action: automation.turn_off
      target: {entity_id: automation.a_day_in_a_minute}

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
