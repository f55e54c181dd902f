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
    direction: &direction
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
    transition: &transition
      selector:
        number:
          min: 0
          max: 6553
          step: 0.01
          mode: box
          unit_of_measurement: s
    brightness: &brightness
      selector:
        number:
          min: 1
          max: 255
    brightness_pct: &brightness_pct
      selector:
        number:
          min: 1
          max: 100
          unit_of_measurement: "%"
    rgb_color: &rgb_color
      selector:
        color_rgb:
    color_temp_kelvin: &color_temp_kelvin
      selector:
        color_temp:
          unit: kelvin
          min: 2000
          max: 6500

effect:
  target: *lights
  fields:
    effect:
      selector:
        select:
          translation_key: effect
          mode: dropdown
          options:
            # begin generated
            - "off"
            - "blink"
            - "blink_slow"
            - "blink_fast"
            - "blink_custom"
            - "breathe"
            - "candle"
            - "strobe"
            - "colorloop"
            - "random"
            - "chase"
            - "chase_reverse"
            - "wave"
            - "wave_reverse"
            - "twinkle"
            - "rainbow"
            - "rainbow_reverse"
            - "scan"
            - "alternate"
            - "fire"
            - "lightning"
            - "clouds"
            - "custom"
            - "realtime"
            # end generated
    steps:
      example: '[{"brightness_pct": 100, "seconds": 0.5}, {"brightness_pct": 0, "seconds": 2, "fade": true}]'
      selector:
        object:
          translation_key: steps
          multiple: true
          label_field: brightness_pct
          description_field: seconds
          fields:
            brightness_pct:
              required: true
              selector:
                number:
                  min: 0
                  max: 100
                  mode: box
                  unit_of_measurement: "%"
            seconds:
              required: true
              selector:
                number:
                  min: 0.02
                  max: 86400
                  step: 0.01
                  mode: box
                  unit_of_measurement: s
            fade:
              selector:
                boolean:
            rgb_color: *rgb_color
    speed:
      selector:
        number:
          min: 10
          max: 1000
          unit_of_measurement: "%"
    duration:
      selector:
        number:
          min: 0.1
          max: 86400
          step: 0.1
          mode: box
          unit_of_measurement: s
    brightness: *brightness
    brightness_pct: *brightness_pct
    rgb_color: *rgb_color
    color_temp_kelvin: *color_temp_kelvin

bar:
  target: *lights
  fields:
    value:
      required: true
      selector:
        number:
          min: 0
          max: 100
          step: 0.1
          unit_of_measurement: "%"
    direction: *direction
    transition: *transition
    brightness: *brightness
    brightness_pct: *brightness_pct
    rgb_color: *rgb_color
    color_temp_kelvin: *color_temp_kelvin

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

check_hardware:
  fields:
    config_entry_id:
      selector:
        config_entry:
          integration: tlc59xxx

set_program:
  target: &schedules
    entity:
      integration: tlc59xxx
      domain: switch
  fields:
    program:
      required: true
      example: Summer
      selector:
        text:
    table:
      required: true
      example: |
        09:00 0 0
        12:00 80 45.5
        19:00 0 0
      selector:
        text:
          multiline: true

get_program:
  target: *schedules
  fields:
    program: &program
      example: Summer
      selector:
        text:

delete_program:
  target: *schedules
  fields:
    program: *program

preview_program:
  target: *schedules
  fields:
    program: *program
    duration:
      example: 60
      selector:
        number:
          min: 1
          max: 3600
          mode: box
          unit_of_measurement: s
    time:
      selector:
        time:

acclimate:
  target: *schedules
  fields:
    start_pct:
      default: 50
      selector:
        number:
          min: 0
          max: 100
          unit_of_measurement: "%"
    days:
      default: 21
      selector:
        number:
          min: 0
          max: 365
          mode: box
