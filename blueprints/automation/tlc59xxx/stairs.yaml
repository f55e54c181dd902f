blueprint:
  name: Stairs
  description: >-
    Lights a staircase step by step ahead of whoever arrives, from either end or from
    both, and turns it off behind them.


    By day it does nothing. To try it in daylight, turn off **Only when it is dark**
    under **When to light**.
  domain: automation
  source_url: https://github.com/OWNER/tlc59xxx/blob/main/blueprints/automation/tlc59xxx/stairs.yaml
  homeassistant:
    min_version: 2026.10.0
  input:
    light:
      name: Staircase
      description: A group whose members go from the bottom step to the top, or one lamp.
      selector:
        entity:
          filter:
            integration: tlc59xxx
            domain: light
    bottom_sensor:
      name: Sensor at the bottom
      selector:
        entity:
          filter:
            domain: binary_sensor
    top_sensor:
      name: Sensor at the top
      selector:
        entity:
          filter:
            domain: binary_sensor
    walking:
      name: Brightness and timing
      icon: mdi:stairs
      collapsed: true
      input:
        brightness:
          name: Brightness
          default: 100
          selector:
            number: {min: 1, max: 100, unit_of_measurement: "%"}
        step_delay:
          name: Time from step to step
          default: 0.3
          selector:
            number: {min: 0, max: 2, step: 0.05, unit_of_measurement: s}
        transition:
          name: Fade of each step
          default: 0.6
          selector:
            number: {min: 0, max: 5, step: 0.1, unit_of_measurement: s}
        off_delay:
          name: Off after
          description: Counted from when both sensors are clear.
          default: 30
          selector:
            number: {min: 1, max: 3600, mode: box, unit_of_measurement: s}
        stuck_after:
          name: Ignore a sensor that stays on for
          default: 10
          selector:
            number: {min: 1, max: 1440, mode: box, unit_of_measurement: min}
    darkness:
      name: When to light
      icon: mdi:theme-light-dark
      collapsed: true
      input:
        only_when_dark:
          name: Only when it is dark
          description: By the light sensor, or else by the sun.
          default: true
          selector:
            boolean:
        light_sensor:
          name: Light sensor
          description: Optional. While it has no reading, the stairs always light.
          default: []
          selector:
            entity:
              filter:
                domain: sensor
                device_class: illuminance
        dark_below:
          name: Dark below
          default: 20
          selector:
            number: {min: 1, max: 10000, mode: box, unit_of_measurement: lx}
        override:
          name: Override switch
          description: Optional. While it is on, the stairs are left as they are.
          default: []
          selector:
            entity:
              filter:
                domain: [input_boolean, switch, binary_sensor, schedule]
    night:
      name: Night
      icon: mdi:weather-night
      collapsed: true
      input:
        night_start:
          name: Night begins
          default: "23:00:00"
          selector:
            time:
        night_end:
          name: Night ends
          default: "06:00:00"
          selector:
            time:
        night_brightness:
          name: Brightness at night
          default: 30
          selector:
            number: {min: 1, max: 100, unit_of_measurement: "%"}
        night_glow:
          name: Glow at night
          description: What the empty stairs keep all night. 0 is off.
          default: 0
          selector:
            number: {min: 0, max: 100, unit_of_measurement: "%"}
        glow_steps:
          name: Steps that glow
          default: all
          selector:
            select:
              options:
                - {value: all, label: All}
                - {value: ends, label: The first and the last}
        glow_lights:
          name: Or pick the steps
          description: Optional. If you pick any, only they glow.
          default: []
          selector:
            entity:
              multiple: true
              filter:
                integration: tlc59xxx
                domain: light

# Two people may arrive at the same moment.
mode: parallel
max: 25

trigger_variables:
  bottom_sensor: !input bottom_sensor
  top_sensor: !input top_sensor
  stuck_after: !input stuck_after
  night_glow: !input night_glow

variables:
  light: !input light
  brightness: !input brightness
  step_delay: !input step_delay
  transition: !input transition
  only_when_dark: !input only_when_dark
  light_sensor: !input light_sensor
  dark_below: !input dark_below
  override: !input override
  night_start: !input night_start
  night_end: !input night_end
  night_brightness: !input night_brightness
  glow_steps: !input glow_steps
  glow_lights: !input glow_lights
  cause: "{{ trigger.id | default('check') }}"
  # Entities that the inputs name, but that Home Assistant no longer has.
  missing: >-
    {% set named = [light, bottom_sensor, top_sensor, light_sensor, override,
                    glow_lights] | flatten | select | list %}
    {{ named | reject('has_value') | reject('is_state', ['unavailable', 'unknown']) | list }}

triggers:
  # From unavailable too: a sleeping sensor may wake only when somebody comes.
  - trigger: state
    entity_id: !input bottom_sensor
    to: "on"
    id: forward
  - trigger: state
    entity_id: !input top_sensor
    to: "on"
    id: reverse
  - trigger: template
    value_template: >-
      {{ not expand(bottom_sensor, top_sensor)
         | selectattr('state', 'eq', 'on')
         | selectattr('last_changed', 'gt', now() - timedelta(minutes=stuck_after))
         | list }}
    for: !input off_delay
    id: empty
  - trigger: time
    at:
      - !input night_start
      - !input night_end
    enabled: "{{ night_glow > 0 }}"
    id: check
  # After each of these, the moment to turn off may have been missed.
  - trigger: homeassistant
    event: start
    id: check
  - trigger: event
    event_type: automation_reloaded
    id: saved
  - trigger: state
    entity_id: !input light
    from: unavailable
    id: check
  - trigger: state
    entity_id: !input override
    from: "on"
    id: check

conditions:
  - alias: A reload counts only if it is this automation's
    condition: template
    value_template: >-
      {{ cause != 'saved' or now() - states[this.entity_id].last_changed
         < timedelta(seconds=10) }}

actions:
  - if: "{{ missing != [] }}"
    then:
      - action: persistent_notification.create
        data:
          notification_id: "{{ this.entity_id }} missing"
          title: "{{ this.attributes.friendly_name }}"
          message: >-
            Cannot find `{{ missing | join('`, `') }}`. Edit the automation and pick
            again what was renamed, disabled or deleted.
    else:
      - action: persistent_notification.dismiss
        data:
          notification_id: "{{ this.entity_id }} missing"
  - if: "{{ cause in ['check', 'saved'] }}"
    then:
      - alias: Leave it to the usual delay if somebody comes
        wait_for_trigger:
          - trigger: state
            entity_id:
              - !input bottom_sensor
              - !input top_sensor
            from: "on"
        timeout: !input off_delay
      - if: "{{ wait.completed }}"
        then:
          - stop: Somebody came
  - condition: template
    value_template: >-
      {{ has_value(light) and not (override and is_state(override, 'on')) }}
  - variables:
      is_night: >-
        {% set start, end = today_at(night_start), today_at(night_end) %}
        {{ start <= now() < end if start <= end else not end <= now() < start }}
      members: "{{ state_attr(light, 'group_entities') or [] }}"
      keeps_mix: "{{ members | count > 0 and state_attr(light, 'entity_id') is none }}"
      # A group lists its members, a master lists its lamps, and a lamp is the only step.
      steps: "{{ members or state_attr(light, 'lamps') or [light] }}"
      has_steps: "{{ steps != [light] }}"
      glow: "{{ (2.55 * night_glow) | round }}"
      dark_steps: >-
        {% set picked = [glow_lights] | flatten | select('in', steps) | list %}
        {% set glowing = picked or (steps[:1] + steps[-1:] if glow_steps == 'ends' else steps) %}
        {{ steps | reject('in', glowing) | list }}
  - if: "{{ cause in ['forward', 'reverse'] }}"
    then:
      - variables:
          brightest: >-
            {{ ([light] if keeps_mix else steps) | map('state_attr', 'brightness')
               | select | max | default(0) }}
          only_glows: >-
            {{ glow > 0 and brightest <= glow and not dark_steps | select('is_state', 'on') | list }}
          wanted: "{{ [night_brightness, brightness] | min if is_night else brightness }}"
          # Motion never dims.
          level: "{{ [(2.55 * wanted) | round, brightest] | max }}"
          direction: "{{ cause }}"
      - alias: It is dark
        # A light sensor sees the stairs' own light, and reports late that it is gone.
        condition: template
        value_template: >-
          {% if not only_when_dark or (is_state(light, 'on') and not only_glows) %}
            true
          {% elif light_sensor %}
            {{ states(light_sensor) | float(0) < dark_below
               or now() - states[light].last_updated < timedelta(minutes=2) }}
          {% else %}
            {{ state_attr('sun.sun', 'elevation') | float(0) < 3 }}
          {% endif %}
      - &go_to_level
        if: "{{ has_steps }}"
        then:
          - action: tlc59xxx.sequence
            target:
              entity_id: !input light
            data: >-
              {{ dict({'brightness': level} if level else {'state': 'off'},
                      direction=direction, step_delay=step_delay, transition=transition) }}
        else:
          - action: light.turn_on
            target:
              entity_id: !input light
            data:
              brightness: "{{ level }}"
              transition: !input transition
    else:
      - alias: Nobody is on the stairs
        condition: template
        value_template: >-
          {{ not expand(bottom_sensor, top_sensor)
             | selectattr('state', 'eq', 'on')
             | selectattr('last_changed', 'gt', now() - timedelta(minutes=stuck_after))
             | list }}
      - variables:
          # The sensor that changed last is where the last person left.
          left_at: >-
            {{ expand(bottom_sensor, top_sensor) | sort(attribute='last_changed')
               | map(attribute='entity_id') | list | last | default(top_sensor) }}
          direction: "{{ 'forward' if left_at == top_sensor else 'reverse' }}"
          level: "{{ glow if is_night and not dark_steps else 0 }}"
          # The steps that glow while others are dark.
          glowing: >-
            {{ steps | reject('in', dark_steps) | select('has_value') | list
               if is_night and glow and dark_steps else [] }}
      # Made together, the calls are one frame, so the glowing steps never go dark.
      - parallel:
          - *go_to_level
          - if: "{{ glowing | count > 0 }}"
            then:
              - action: light.turn_on
                data: >-
                  {{ dict({} if keeps_mix else {'brightness': glow},
                          entity_id=glowing, transition=transition) }}
      - alias: A group that keeps its mix glows by its own level
        if: "{{ keeps_mix and glowing | count > 0 }}"
        then:
          - action: light.turn_on
            target:
              entity_id: !input light
            data:
              brightness: "{{ glow }}"
              transition: !input transition
