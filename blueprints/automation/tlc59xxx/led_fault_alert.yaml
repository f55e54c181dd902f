blueprint:
  name: LED fault alert
  description: >-
    Tells you which lamp has failed, and tests the LEDs every night, since a chip
    notices a fault only at full brightness. For the TLC59108 and TLC59116.
  domain: automation
  source_url: https://github.com/OWNER/tlc59xxx/blob/main/blueprints/automation/tlc59xxx/led_fault_alert.yaml
  homeassistant:
    min_version: 2026.10.0
  input:
    sensors:
      name: LED fault sensors
      description: Pick the "LED fault" of each chip, or of single lamps.
      selector:
        entity:
          multiple: true
          filter:
            integration: tlc59xxx
            domain: binary_sensor
            device_class: problem
    notify:
      name: Also notify
      description: Optional. Each new fault is sent once.
      default: []
      selector:
        entity:
          multiple: true
          filter:
            domain: notify
    fault_actions:
      name: Also do
      description: Optional. Runs for each new fault, with its text in `{{ message }}`.
      default: []
      selector:
        action:
    test:
      name: Nightly test
      icon: mdi:led-on
      collapsed: true
      input:
        nightly_test:
          name: Test every night
          default: true
          selector:
            boolean:
        test_time:
          name: Time
          description: The test is a flash of a few milliseconds.
          default: "03:30:00"
          selector:
            time:
        include_limited:
          name: Also test outputs that have a highest level
          description: The flash drives them fully.
          default: false
          selector:
            boolean:

# The test's findings arrive as changes of the sensors, while it still runs.
mode: parallel
max: 100

triggers:
  - trigger: time
    at: !input test_time
    enabled: !input nightly_test
    id: test
  - trigger: state
    entity_id: !input sensors
    id: change
  # A restart clears notifications.
  - trigger: homeassistant
    event: start
    id: start
  - trigger: event
    event_type: automation_reloaded
    id: saved

variables:
  sensors: !input sensors
  notify: !input notify
  cause: "{{ trigger.id | default('run') }}"
  # Home Assistant keeps this over restarts and edits.
  is_first_run: "{{ not this.attributes.get('last_triggered') }}"

  # Entities that the inputs name, but that Home Assistant no longer has.
  missing: >-
    {% set named = [sensors] | flatten | select | list %}
    {{ named | reject('has_value') | reject('is_state', ['unavailable', 'unknown']) | list }}
  sensors_away: "{{ [sensors] | flatten | select('is_state', 'unavailable') | list }}"
  sensors_on: "{{ [sensors] | flatten | select('is_state', 'on') | list }}"

  # Where a lamp's sensor and its chip's are both picked, only the chip's tells.
  told_by_chips: >-
    {{ sensors_on | map('state_attr', 'failed_lamps') | select
       | flatten(1) | map(attribute='output') | list }}

  # Each failed LED. `led` is what its sensor lists: an output's number, or a colour.
  # Faults with the same `text` make one sentence, which ends with their `detail`s.
  faults: >-
    {% set found = namespace(faults=[]) %}
    {% for sensor in expand(sensors_on) %}
      {% set facts, device = sensor.attributes, device_name(sensor.entity_id) %}
      {% set is_chip, is_lamp = 'failed_lamps' in facts, 'failed_colors' in facts %}
      {% set is_told = is_lamp and not facts.failed_outputs | reject('in', told_by_chips) | list %}
      {% set leds = facts.failed_outputs if is_chip else facts.get('failed_colors', ['on']) %}
      {% for led in leds if not is_told %}
        {% set lamp = facts.failed_lamps[loop.index0] if is_chip else none %}
        {% if facts.get('likely_cause') == 'supply_or_r_ext' %}
          {% set text, detail = device ~ ' lights no LED: check its supply and R_EXT', none %}
        {% elif is_chip and lamp.name == lamp.output %}
          {% set text, detail = device ~ ' has a failed LED on ', 'OUT' ~ led %}
        {% elif is_chip %}
          {% set text, detail = lamp.name ~ ' has a failed LED: ', lamp.color %}
        {% elif is_lamp %}
          {% set text, detail = device ~ ' has a failed LED: ', led %}
        {% else %}
          {% set text, detail = sensor.name, none %}
        {% endif %}
        {% set fault = dict(sensor=sensor.entity_id, led=led, text=text, detail=detail) %}
        {% set found.faults = found.faults + [fault] %}
      {% endfor %}
    {% endfor %}
    {{ found.faults }}

  # A sensor that starts or reconnects first repeats what was known, so that is no news.
  new_faults: >-
    {% set old = trigger.from_state | default(none) %}
    {% if is_first_run %}
      {{ faults }}
    {% elif old and old.state != 'unavailable' %}
      {% set known = old.attributes.get('failed_colors')
                     or old.attributes.get('failed_outputs') or [old.state] %}
      {{ faults | selectattr('sensor', 'eq', old.entity_id)
         | rejectattr('led', 'in', known) | list }}
    {% else %}
      []
    {% endif %}

  sentences: >-
    {% macro tell(faults) %}
      {%- for text, same in faults | groupby('text', case_sensitive=true) %}
        {%- set details = same | map(attribute='detail') | select | unique | join(', ') %}
        {{- (text ~ details).rstrip(': ') ~ '. ' }}
      {%- endfor %}
    {%- endmacro %}
    {{ {'all': tell(faults) | trim, 'new': tell(new_faults) | trim} }}
  message: "{{ sentences.new }}"
  # A notification is Markdown, in which a lamp's name could make a link or a list.
  markdown: >-
    {{ sentences.all | regex_replace('([\\\\`*_~&<>#|[\\]]|^[-+])', '\\\\\\1')
       | regex_replace('^(\\d+)([.)])', '\\1\\\\\\2') }}

conditions:
  - alias: A reload counts only if it is this automation's
    condition: template
    value_template: >-
      {{ cause != 'saved' or now() - states[this.entity_id].last_changed
         < timedelta(seconds=10) }}
  - alias: The first run waits for chips that are away, unless it has something to do
    condition: template
    value_template: >-
      {{ not (is_first_run and sensors_away) or faults != [] or cause in ['test', 'run'] }}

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
  - choose:
      - alias: There is a fault. The nightly test brings back no dismissed notification
        conditions: "{{ faults != [] and (cause != 'test' or is_first_run) }}"
        sequence:
          - action: persistent_notification.create
            data:
              notification_id: "{{ this.entity_id }}"
              title: LED fault
              message: "{{ markdown }}"
      - alias: An LED was found to work, and no chip is away
        conditions: >-
          {{ cause == 'change' and is_state(trigger.entity_id, 'off') and not sensors_away }}
        sequence:
          - action: persistent_notification.dismiss
            data:
              notification_id: "{{ this.entity_id }}"
  - if: "{{ new_faults != [] }}"
    then:
      - if: "{{ notify | count > 0 }}"
        then:
          - action: notify.send_message
            target:
              entity_id: !input notify
            data:
              message: "{{ message }}"
            continue_on_error: true
      - sequence: !input fault_actions
  - if: "{{ cause in ['test', 'run'] }}"
    then:
      - alias: Test one by one, so that a chip that is away does not stop the rest
        repeat:
          for_each: >-
            {{ [sensors] | flatten | reject('in', missing)
               | reject('is_state', 'unavailable') | list }}
          sequence:
            - action: tlc59xxx.test_outputs
              target:
                entity_id: "{{ repeat.item }}"
              data:
                include_limited: !input include_limited
              continue_on_error: true
