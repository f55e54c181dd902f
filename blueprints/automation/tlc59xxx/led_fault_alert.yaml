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

conditions:
  - alias: A reload counts only if it is this automation's
    condition: template
    value_template: >-
      {{ cause != 'saved' or now() - states[this.entity_id].last_changed
         < timedelta(seconds=10) }}

actions:
  - variables:
      # One sentence for each lamp or chip: of all faults, and of those that are news.
      faults: >-
        {% set picked = expand(sensors) | list %}
        {# Where a lamp's sensor and its chip's are both picked, the chip's tells. #}
        {% set told = picked | map(attribute='attributes.failed_lamps', default=[])
                      | flatten(1) | map(attribute='output') | list %}
        {% macro find(sensor, returns) %}
          {% set found = namespace(faults=[]) %}
          {% set facts, device = sensor.attributes, device_name(sensor.entity_id) %}
          {% if sensor.state != 'on' %}
          {% elif facts.get('likely_cause') == 'supply_or_r_ext' %}
            {% set found.faults = [[device ~ ' lights no LED: check its supply and R_EXT', '']] %}
          {% elif 'failed_colors' in facts %}
            {% for color in facts.failed_colors
                if facts.failed_outputs | reject('in', told) | list %}
              {% set found.faults = found.faults + [[device ~ ' has a failed LED: ', color]] %}
            {% endfor %}
          {% elif 'failed_lamps' in facts %}
            {% for number, lamp in zip(facts.failed_outputs, facts.failed_lamps) %}
              {% set found.faults = found.faults + [
                   [device ~ ' has a failed LED on ', 'OUT' ~ number]
                   if lamp.name == lamp.output
                   else [lamp.name ~ ' has a failed LED: ', lamp.color or '']] %}
            {% endfor %}
          {% else %}
            {% set found.faults = [[sensor.name, '']] %}
          {% endif %}
          {% do returns(found.faults) %}
        {% endmacro %}
        {% macro tell(faults) -%}
          {% for start, same in faults | groupby('0', case_sensitive=true) -%}
            {{ (start ~ same | map('last') | select | unique | join(', ')).rstrip(': ') }}.{{ ' ' }}
          {%- endfor %}
        {%- endmacro %}
        {% set find = find | as_function %}
        {% set all = picked | map('apply', find) | flatten(1) %}
        {% set old, new = trigger.from_state | default(none), trigger.to_state | default(none) %}
        {% if is_first_run %}
          {% set news = all %}
        {% elif old and new and old.state != 'unavailable' %}
          {% set news = find(new) | reject('in', find(old)) | list %}
        {% else %}
          {# A sensor that starts or reconnects first repeats what was known. #}
          {% set news = [] %}
        {% endif %}
        {{ {'all': tell(all) | trim, 'new': tell(news) | trim} }}
      message: "{{ faults.new }}"
  - choose:
      - alias: There is a fault. The nightly test brings back no dismissed notification
        conditions: "{{ faults.all != '' and (cause != 'test' or is_first_run) }}"
        sequence:
          - action: persistent_notification.create
            data:
              notification_id: "{{ this.entity_id }}"
              title: LED fault
              message: "{{ faults.all }}"
      - alias: An LED was found to work, and no chip is away
        conditions: >-
          {{ cause == 'change' and is_state(trigger.entity_id, 'off')
             and not [sensors] | flatten | select('is_state', 'unavailable') | list }}
        sequence:
          - action: persistent_notification.dismiss
            data:
              notification_id: "{{ this.entity_id }}"
  - if: "{{ faults.new != '' }}"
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
          for_each: "{{ [sensors] | flatten | reject('is_state', 'unavailable') | list }}"
          sequence:
            - action: tlc59xxx.test_outputs
              target:
                entity_id: "{{ repeat.item }}"
              data:
                include_limited: !input include_limited
              continue_on_error: true
