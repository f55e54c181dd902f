blueprint:
  name: Hold to dim
  description: >-
    One button for a light. A tap toggles it. Holding brightens it, and dims it the next
    time.
  domain: automation
  source_url: https://github.com/OWNER/tlc59xxx/blob/main/blueprints/automation/tlc59xxx/hold_to_dim.yaml
  homeassistant:
    min_version: 2026.10.0
  input:
    button:
      name: Button
      description: A binary sensor that is on while pressed, or a button's event entity.
      selector:
        entity:
          filter:
            domain: [binary_sensor, event]
    light:
      name: Light
      selector:
        entity:
          filter:
            integration: tlc59xxx
            domain: light
    timing:
      name: Timing
      icon: mdi:timer-outline
      collapsed: true
      input:
        duration:
          name: Time from dimmest to brightest
          default: 5
          selector:
            number: {min: 1, max: 30, step: 0.5, unit_of_measurement: s}
        hold_time:
          name: A press is a hold after
          description: For buttons that do not tell a hold from a tap themselves.
          default: 0.4
          selector:
            number: {min: 0.2, max: 2, step: 0.1, unit_of_measurement: s}
    events:
      name: Event types
      description: Add your button's, if it does not work as it is.
      icon: mdi:gesture-tap-button
      collapsed: true
      input:
        tap_events:
          name: Tap
          description: The first of these that the button has is its tap.
          default:
            [single_press, single_push, single, multi_press_1, KeyPressed, press_end,
             short_release, 1_short_release, press_release, release, "on"]
          selector:
            text:
              multiple: true
        hold_events:
          name: Hold
          description: Any other event ends the hold.
          default:
            [long_press_start, long_press, long_push, long, hold, hold_press, repeat,
             KeyHeldDown, 1_long_press, brightness_move_up]
          selector:
            text:
              multiple: true

# One run lasts for one press, and so passes over its bounces and repeated events.
mode: single
max_exceeded: silent

triggers:
  - trigger: state
    entity_id: !input button
    not_to: [unavailable, unknown, "off"]

variables:
  button: !input button
  light: !input light
  duration: !input duration
  hold_time: !input hold_time
  tap_events: !input tap_events
  hold_events: !input hold_events
  is_contact: "{{ not button.startswith('event.') }}"

  types: "{{ state_attr(button, 'event_types') or [] }}"
  tap: "{{ tap_events | select('in', types) | first | default(none) }}"
  # After hold_press, long_press is the release, as from a Shelly BLU.
  holds: >-
    {% set change = [trigger.from_state | default(none), trigger.to_state | default(none)] %}
    {% set recent = change | select | map(attribute='attributes.event_type', default='') %}
    {% set releases = ['long_press'] if 'hold_press' in recent else [] %}
    {{ hold_events | select('in', types) | reject('in', releases) | list }}
  # The events that the button sends as it goes down and as it comes up, if it has them.
  down: >-
    {{ ['press_start', 'btn_down', 'initial_press', 'press', 'press_1']
       | select('in', types) | first | default(none) }}
  up: >-
    {{ ['press_end', 'btn_up', 'short_release', 'press_release', 'release', 'release_1']
       | select('in', types) | first | default(none) if down else none }}

  # A tap, a hold, a press that is yet to be timed, or nothing.
  gesture: >-
    {% set old, new = trigger.from_state | default(none), trigger.to_state | default(none) %}
    {% if not old or not new %}
      nothing
    {% elif is_contact %}
      {{ 'press' if old.state == 'off' else 'nothing' }}
    {% elif as_timestamp(new.state, 0) < old.last_changed.timestamp() - 0.002 %}
      {# An entity that starts or reconnects shows its last event again. #}
      nothing
    {% else %}
      {% set event, previous = new.attributes.event_type, old.attributes.get('event_type') %}
      {% if up and not (tap and holds) %}
        {{ 'press' if event == down else 'nothing' }}
      {% elif event in holds %}
        {% set repeats = previous in holds and now() - old.last_changed < timedelta(seconds=2) %}
        {{ 'nothing' if repeats else 'hold' }}
      {% elif event == up and previous in holds + ['long_press_end'] %}
        {# Some buttons end a hold with the same event as a tap. #}
        nothing
      {% else %}
        {{ 'tap' if event == (tap or down) else 'nothing' }}
      {% endif %}
    {% endif %}

  # The event types during which the button is still down.
  down_events: "{{ holds + [down] if gesture == 'press' else holds }}"

conditions:
  - condition: template
    value_template: "{{ gesture != 'nothing' and (has_value(light) or states[light] is none) }}"

actions:
  - if: "{{ states[light] is none }}"
    then:
      - action: persistent_notification.create
        data:
          notification_id: "{{ this.entity_id }} missing"
          title: "{{ this.attributes.friendly_name }}"
          message: >-
            Cannot find `{{ light }}`. Edit the automation and pick again what was
            renamed, disabled or deleted.
      - stop: The light is missing
  - if: "{{ is_contact }}"
    then:
      - alias: Let the contact settle
        delay: 0.05
  - if: "{{ gesture == 'press' }}"
    then:
      - wait_template: &released >-
          {{ not is_state(button, 'on') if is_contact
             else state_attr(button, 'event_type') not in down_events }}
        timeout: "{{ hold_time - (0.05 if is_contact else 0) }}"
  - choose:
      - conditions: "{{ gesture == 'hold' or (gesture == 'press' and not wait.completed) }}"
        sequence:
          - action: tlc59xxx.start_dimming
            target:
              entity_id: !input light
            data:
              duration: !input duration
          # Some buttons report no release. A contact's release must be seen, for its bounce.
          - wait_template: *released
            timeout: "{{ 600 if is_contact else duration }}"
          - action: tlc59xxx.stop_dimming
            target:
              entity_id: !input light
      - conditions: "{{ has_value(button) }}"
        sequence:
          - action: light.toggle
            target:
              entity_id: !input light
  - if: "{{ is_contact }}"
    then:
      - alias: Let the contact settle
        delay: 0.05
