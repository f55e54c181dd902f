blink:
  target: &lights
    entity:
      integration: tlc59xxx
      domain: light
  fields:
    period:
      default: 1
      selector:
        number:
          min: 0.04
          max: 10.67
          step: 0.01
          unit_of_measurement: s
    duty:
      default: 50
      selector:
        number:
          min: 1
          max: 99
          unit_of_measurement: "%"

sequence:
  target: *lights
  fields:
    state:
      default: "on"
      selector:
        select:
          translation_key: state
          options: ["on", "off"]
    direction:
      default: forward
      selector:
        select:
          translation_key: direction
          options: [forward, reverse, middle]
    step_delay:
      default: 0.2
      selector:
        number:
          min: 0
          max: 600
          step: 0.01
          mode: box
          unit_of_measurement: s
    transition:
      selector:
        number:
          min: 0
          max: 6553
          step: 0.01
          mode: box
          unit_of_measurement: s
    brightness:
      selector:
        number:
          min: 1
          max: 255
    brightness_pct:
      selector:
        number:
          min: 1
          max: 100
          unit_of_measurement: "%"
    rgb_color:
      selector:
        color_rgb:
    color_temp_kelvin:
      selector:
        color_temp:
          unit: kelvin
          min: 2000
          max: 6500

start_dimming:
  target: *lights
  fields:
    direction:
      selector:
        select:
          translation_key: direction
          options: [up, down]
    duration:
      default: 5
      selector:
        number:
          min: 0.1
          max: 600
          step: 0.1
          mode: box
          unit_of_measurement: s

stop_dimming:
  target: *lights

stop_fade:
  target: *lights

test_outputs:
  target: *lights
  fields:
    include_limited:
      default: false
      selector:
        boolean:

reset_bus:
  fields:
    config_entry_id:
      selector:
        config_entry:
          integration: tlc59xxx
