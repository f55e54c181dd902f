blueprint:
  name: Schedule
  description: >-
    A day for each channel of a reef, planted tank or grow lamp. You set the levels at
    some times of day, and each channel moves in a straight line between them. It works
    from the time alone, so it is right at once after a restart.


    For lights of the TLC59xxx integration, choose **Add schedule** on its page instead:
    that fades in finer steps and has a card. This blueprint serves lights of any make.


    Set each channel's **Power-on behaviour** to off, or power that returns at night
    lights it at its old level until Home Assistant has started. While Home Assistant is
    down, the lights hold their level.
  domain: automation
  source_url: https://github.com/OWNER/tlc59xxx/blob/main/blueprints/automation/tlc59xxx/schedule.yaml
  homeassistant:
    min_version: 2026.10.0
  input:
    lights:
      name: Channels
      description: One light for each channel, in the order of the levels below.
      selector:
        entity:
          multiple: true
          reorder: true
          filter:
            domain: light
    points:
      name: Points
      description: >-
        Each is a time of day and a level for each channel, in percent, such as
        `0, 37, 8`. A single `0` turns all channels off. If every point has just one
        level, all channels take it.
      default:
        - {time: "09:00:00", levels: "0"}
        - {time: "11:00:00", levels: "70"}
        - {time: "14:00:00", levels: "80"}
        - {time: "17:00:00", levels: "70"}
        - {time: "19:00:00", levels: "0"}
      selector:
        object:
          multiple: true
          label_field: time
          description_field: levels
          fields:
            time:
              label: Time
              required: true
              selector:
                time:
            levels:
              label: Levels in percent
              required: true
              selector:
                text:
    moon:
      name: Moon
      icon: mdi:weather-night
      collapsed: true
      input:
        moon_light:
          name: Channel that follows the moon's phase
          description: >-
            Optional. One of the channels above. Its points in the night have their
            levels at full moon, and are dark at new moon.
          default: []
          selector:
            entity:
              filter:
                domain: light
        night_start:
          name: Night begins
          default: "20:00:00"
          selector:
            time:
        night_end:
          name: Night ends
          description: If both times are the same, all points follow the moon.
          default: "08:00:00"
          selector:
            time:
    acclimation:
      name: Acclimation
      description: Starts new corals or plants on less light, and raises it day by day.
      icon: mdi:sprout
      collapsed: true
      input:
        acclimation_start:
          name: First day
          description: Until that day, the lights are not dimmed.
          default: ""
          selector:
            date:
        acclimation_days:
          name: Length
          description: 0 turns acclimation off.
          default: 21
          selector:
            number: {min: 0, max: 365, mode: box, unit_of_measurement: days}
        acclimation_share:
          name: Share of the levels on the first day
          default: 50
          selector:
            number: {min: 1, max: 100, unit_of_measurement: "%"}
    manual:
      name: Override
      description: For feeding, cleaning or a photograph.
      icon: mdi:hand-back-right
      collapsed: true
      input:
        override:
          name: Override switch
          description: Optional. While it is on, the lights are left to you.
          default: []
          selector:
            entity:
              filter:
                domain: [input_boolean, switch, binary_sensor, schedule]
        override_minutes:
          name: Ends by itself after
          description: A toggle or a switch is then turned off. 0 is never.
          default: 0
          selector:
            number: {min: 0, max: 1440, mode: box, unit_of_measurement: min}

# Lights that come back together trigger once each. One run that waits serves them all.
mode: queued
max: 3
max_exceeded: silent

triggers:
  - trigger: time_pattern
    minutes: "*"
    id: minute
  - trigger: homeassistant
    event: start
  - trigger: event
    event_type: automation_reloaded
    id: saved
  # A light is back, from being unavailable or from not existing.
  - trigger: state
    entity_id: !input lights
    not_from: ["on", "off", unknown]
  - trigger: state
    entity_id: !input override
    from: "on"
  - trigger: state
    entity_id: !input override
    to: "on"
    for:
      minutes: !input override_minutes
  # An entity that is renamed or deleted loses its state.
  - trigger: state
    entity_id: !input lights
    not_to: ["on", "off", unavailable, unknown]
    id: missing
  - trigger: state
    entity_id: !input override
    not_to: ["on", "off", unavailable, unknown]
    id: missing

variables:
  lights: !input lights
  points: !input points
  moon_light: !input moon_light
  night_start: !input night_start
  night_end: !input night_end
  acclimation_start: !input acclimation_start
  acclimation_days: !input acclimation_days
  acclimation_share: !input acclimation_share
  override: !input override
  override_minutes: !input override_minutes

  channels: "{{ [lights] | flatten }}"
  # Entities that the inputs name, but that Home Assistant no longer has.
  missing: >-
    {% set named = [lights, override] | flatten | select | list %}
    {{ named | reject('has_value') | reject('is_state', ['unavailable', 'unknown']) | list }}
  override_is_on: "{{ is_state(override, 'on') if override else false }}"
  override_has_ended: >-
    {{ override_is_on and override_minutes > 0
       and now() - states[override].last_changed >= timedelta(minutes=override_minutes) }}
  override_holds: "{{ override_is_on and not override_has_ended }}"
  turn_override_off: >-
    {{ override_has_ended and states[override].domain in ['input_boolean', 'switch'] }}

  cause: "{{ trigger.id | default('') }}"
  # Each minute's fade ends where the next begins. Any other trigger catches up at once.
  catching_up: "{{ cause != 'minute' }}"
  transition: "{{ 2 if catching_up else 60 }}"
  fade_end: "{{ now().timestamp() + transition }}"

  # Each point's name, time and levels. A time or levels that cannot be read are none.
  parsed: >-
    {% set found = namespace(points=[]) %}
    {% for point in points or [] %}
      {% set time = point.time | default('') | string | trim %}
      {% set is_time = time is match('([01]?[0-9]|2[0-3])(:[0-5][0-9]){1,2}$') %}
      {% set text = [point.levels | default('')] | flatten | join(', ') %}
      {% set words = text | regex_findall('[^,;%\\s]+') %}
      {% set levels = words | map('float', -1) | select('ge', 0) | select('le', 100) | list %}
      {% set are_levels = words and levels | count == words | count %}
      {# A single 0 can only mean dark. Any other single level may be a half-typed list. #}
      {% set is_dark = levels == [0] %}
      {# Without quotes, YAML reads 12:30 as a number, and `0, 37, 8` in braces as keys. #}
      {% set number_keys = point | select('number') | list if point is mapping else [] %}
      {% set typed = '`%s`: `%s`' % (time, text) if time or text else '`' ~ point ~ '`' %}
      {% set entry = dict(
           name='Point %d (%s)' % (loop.index, typed),
           lacks_quotes=point.time is number or number_keys != [],
           time=today_at(time).strftime('%H:%M:%S') if is_time else none,
           levels=levels if are_levels else none,
           is_dark=is_dark) %}
      {% set found.points = found.points + [entry] %}
    {% endfor %}
    {{ found.points }}
  level_counts: "{{ parsed | map(attribute='levels') | select | map('count') | unique | list }}"
  one_level_for_all: "{{ level_counts == [1] }}"
  has_first_day: "{{ as_datetime(acclimation_start | string, none) is not none }}"

  # A line for each mistake in the inputs.
  mistakes: >-
    {% for point in parsed %}
      {% if point.lacks_quotes %}
        {{ point.name }} needs quotes around its time and its levels.
      {% elif not point.time %}
        {{ point.name }} needs a time such as 09:30.
      {% elif not point.levels %}
        {{ point.name }} needs levels from 0 to 100.
      {% elif point.levels | count != channels | count
              and not (one_level_for_all or point.is_dark) %}
        {% set counts = '%d, not %d' % (channels | count, point.levels | count) %}
        {{ point.name }} needs one level for each channel: {{ counts }}.
      {% endif %}
    {% endfor %}
    {% if not parsed %}
      There are no points.
    {% endif %}
    {% if moon_light and moon_light not in channels %}
      The moon's light, {{ moon_light }}, must be one of the channels.
    {% endif %}
    {% if acclimation_start and acclimation_days and not has_first_day %}
      Acclimation needs a first day such as 2027-03-01.
    {% endif %}

  # From 0 at new moon to 1 at full moon. Rounded, since a result of 1e-05 would stay text.
  moon_share: >-
    {% set new_moon = as_timestamp('2000-01-06 18:14+00:00') %}
    {% set months = (fade_end - new_moon) / (29.530589 * 86400) %}
    {{ ((1 - cos(tau * months)) / 2) | round(3) }}

  # What acclimation leaves of the levels. Before its first day, that is all of them.
  day_share: >-
    {% if has_first_day and acclimation_days %}
      {% set days = (now().date() - as_datetime(acclimation_start | string).date()).days %}
      {% set first = acclimation_share / 100 %}
      {{ first + (1 - first) * days / acclimation_days if 0 <= days < acclimation_days else 1 }}
    {% else %}
      1
    {% endif %}

  # Each point with a level for every channel, scaled by the moon or by acclimation.
  scaled: >-
    {% set found = namespace(points=[], levels=[]) %}
    {% set dusk, dawn = today_at(night_start), today_at(night_end) %}
    {% for point in parsed if not mistakes %}
      {% set time = today_at(point.time) %}
      {% set is_night = dusk <= time < dawn if dusk < dawn else not dawn <= time < dusk %}
      {% set found.levels = [] %}
      {% for light in channels %}
        {% set level = point.levels[loop.index0 if point.levels | count > 1 else 0] %}
        {% set share = moon_share if is_night and light == moon_light else day_share %}
        {% set found.levels = found.levels + [level * share] %}
      {% endfor %}
      {% set found.points = found.points + [dict(time=point.time, levels=found.levels)] %}
    {% endfor %}
    {{ found.points }}

  # The points from yesterday's on, in order. Timestamps hold when the clocks change.
  timeline: >-
    {% set found = namespace(points=[]) %}
    {% for day in [-1, 0, 1, 2] %}
      {% for point in scaled | sort(attribute='time') %}
        {% set at = (today_at(point.time) + timedelta(days=day)).timestamp() %}
        {% set entry = dict(place=found.points | count, at=at, levels=point.levels) %}
        {% set found.points = found.points + [entry] %}
      {% endfor %}
    {% endfor %}
    {{ found.points }}

  # Each channel's percent when this fade ends.
  levels: >-
    {% set found = namespace(levels=[]) %}
    {% if timeline %}
      {% set before = timeline | selectattr('at', 'le', fade_end) | list | last %}
      {% set after = timeline[before.place + 1] %}
      {% set progress = (fade_end - before.at) / (after.at - before.at) %}
      {% for start, end in zip(before.levels, after.levels) %}
        {% set found.levels = found.levels + [start + (end - start) * progress] %}
      {% endfor %}
    {% endif %}
    {{ found.levels }}

  # The brightness of each channel that can be reached. The least level still lights it.
  targets: >-
    {% set found = namespace(targets={}) %}
    {% for light, level in zip(channels, levels) if has_value(light) %}
      {% set exact = 2.55 * level %}
      {% set brightness = 1 if 0.001 < exact < 1 else exact | round %}
      {% set found.targets = dict(found.targets, **{light: brightness}) %}
    {% endfor %}
    {{ found.targets }}

  something_differs: >-
    {% set found = namespace(differs=false) %}
    {% for light, brightness in targets.items() %}
      {# A group's brightness does not tell of a member that is off. #}
      {% for lamp in (state_attr(light, 'entity_id') or [light]) | select('has_value') %}
        {% set switched = is_state(lamp, 'on') != (brightness > 0) %}
        {% set dimmed = state_attr(lamp, 'brightness') not in [none, brightness] %}
        {% set found.differs = found.differs or switched or dimmed %}
      {% endfor %}
    {% endfor %}
    {{ found.differs }}

  scene: >-
    {% set found = namespace(scene={}) %}
    {% for light, brightness in targets.items() %}
      {% set state = {'state': 'on', 'brightness': brightness} if brightness else {'state': 'off'} %}
      {% set found.scene = dict(found.scene, **{light: state}) %}
    {% endfor %}
    {{ found.scene }}

conditions:
  - alias: A reload counts only if it is this automation's
    condition: template
    value_template: >-
      {{ cause != 'saved' or now() - states[this.entity_id].last_changed
         < timedelta(seconds=10) }}
  - alias: There is something to do
    # Running every minute of a steady day would fill the logbook.
    condition: template
    value_template: "{{ catching_up or something_differs or turn_override_off or mistakes != '' }}"
  - alias: No override holds, or there is something to tell
    condition: template
    value_template: >-
      {{ not override_holds or mistakes != '' or (catching_up and missing != []) }}

actions:
  - if: "{{ catching_up }}"
    then:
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
  - if: "{{ turn_override_off }}"
    then:
      - action: homeassistant.turn_off
        target:
          entity_id: "{{ override }}"
        continue_on_error: true
  - if: "{{ mistakes != '' }}"
    then:
      - action: persistent_notification.create
        data:
          notification_id: "{{ this.entity_id }}"
          title: "{{ this.attributes.friendly_name }} leaves the lights as they are"
          message: "{{ mistakes.splitlines() | map('trim') | select | join('\\n') }}"
      - stop: The inputs have a mistake
  - if: "{{ catching_up }}"
    then:
      - action: persistent_notification.dismiss
        data:
          notification_id: "{{ this.entity_id }}"
  - alias: The run was not only to tell of a missing entity
    condition: template
    value_template: "{{ cause != 'missing' and not override_holds }}"
  - alias: Fade all channels in one frame. A scene also ends their effects
    action: scene.apply
    data:
      entities: "{{ scene }}"
      transition: "{{ transition }}"
    continue_on_error: true
  - alias: Finish catching up before the next minute's fade takes over
    delay: "{{ transition if catching_up else 0 }}"
