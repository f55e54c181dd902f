blueprint:
  name: Daylight
  description: >-
    Sunrise, day, sunset and moonlight for an aquarium or for plants. It works from the
    time of day alone, so it is right at once after a restart.


    For lights of the TLC59xxx integration, choose **Add schedule** on its page instead:
    that fades in finer steps and has a card. This blueprint serves lights of any make.


    Set each light's **Power-on behaviour** to off, or power that returns at night lights
    it at its old level until Home Assistant has started. While Home Assistant is down,
    the lights hold their level.
  domain: automation
  source_url: https://github.com/OWNER/tlc59xxx/blob/main/blueprints/automation/tlc59xxx/daylight.yaml
  homeassistant:
    min_version: 2026.10.0
  input:
    lights:
      name: Lights
      description: >-
        For a lamp of several channels, pick a group that keeps its mix. To give each
        channel a day of its own, use the Schedule blueprint.
      selector:
        entity:
          multiple: true
          filter:
            domain: light
    sunrise:
      name: Sunrise begins
      default: "09:00:00"
      selector:
        time:
    sunset:
      name: Sunset ends
      default: "19:00:00"
      selector:
        time:
    follow_sun:
      name: Follow the sun
      description: Takes both times from the real sun, on days when it rises and sets.
      default: false
      selector:
        boolean:
    ramp:
      name: Length of sunrise and of sunset
      default: 60
      selector:
        number: {min: 1, max: 720, mode: box, unit_of_measurement: min}
    brightness:
      name: Brightness by day
      default: 100
      selector:
        number: {min: 1, max: 100, unit_of_measurement: "%"}
    override:
      name: Override switch
      description: Optional. While it is on, the lights are left to you.
      default: []
      selector:
        entity:
          filter:
            domain: [input_boolean, switch, binary_sensor, schedule]
    color:
      name: Colour
      icon: mdi:palette
      collapsed: true
      input:
        change_color:
          name: Change the colour
          description: Turn this off to keep a colour that you have set yourself.
          default: true
          selector:
            boolean:
        dawn_kelvin:
          name: At dawn and dusk
          default: 2700
          selector: &kelvin
            color_temp: {unit: kelvin, min: 1500, max: 12000}
        day_kelvin:
          name: By day
          default: 6500
          selector: *kelvin
        moon_kelvin:
          name: In moonlight
          default: 12000
          selector: *kelvin
    moon:
      name: Moonlight
      icon: mdi:weather-night
      collapsed: true
      input:
        moon_brightness:
          name: Brightness
          description: 0 is no moonlight.
          default: 0
          selector:
            number: {min: 0, max: 100, unit_of_measurement: "%"}
        moon_hours:
          name: Length
          description: From the end of sunset. 24 lasts until sunrise.
          default: 3
          selector:
            number: {min: 0.5, max: 24, step: 0.5, unit_of_measurement: h}
        moon_lights:
          name: Moon lights
          description: >-
            Optional. They give the moonlight in place of the lights above, and must not
            be among those or their members.
          default: []
          selector:
            entity:
              multiple: true
              filter:
                domain: light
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
          name: Share of the day's brightness on the first day
          default: 50
          selector:
            number: {min: 1, max: 100, unit_of_measurement: "%"}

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
    entity_id: !input moon_lights
    not_from: ["on", "off", unknown]
  - trigger: state
    entity_id: !input override
    from: "on"
  # An entity that is renamed or deleted loses its state.
  - trigger: state
    entity_id: !input lights
    not_to: ["on", "off", unavailable, unknown]
    id: missing
  - trigger: state
    entity_id: !input moon_lights
    not_to: ["on", "off", unavailable, unknown]
    id: missing
  - trigger: state
    entity_id: !input override
    not_to: ["on", "off", unavailable, unknown]
    id: missing

variables:
  lights: !input lights
  sunrise: !input sunrise
  sunset: !input sunset
  follow_sun: !input follow_sun
  ramp: !input ramp
  brightness: !input brightness
  override: !input override
  change_color: !input change_color
  dawn_kelvin: !input dawn_kelvin
  day_kelvin: !input day_kelvin
  moon_kelvin: !input moon_kelvin
  moon_brightness: !input moon_brightness
  moon_hours: !input moon_hours
  moon_lights: !input moon_lights
  acclimation_start: !input acclimation_start
  acclimation_days: !input acclimation_days
  acclimation_share: !input acclimation_share

  # Entities that the inputs name, but that Home Assistant no longer has.
  missing: >-
    {% set named = [lights, moon_lights, override] | flatten | select | list %}
    {{ named | reject('has_value') | reject('is_state', ['unavailable', 'unknown']) | list }}
  override_holds: "{{ is_state(override, 'on') if override else false }}"

  cause: "{{ trigger.id | default('') }}"
  # Each minute's fade ends where the next begins. Any other trigger catches up at once.
  catching_up: "{{ cause != 'minute' }}"
  transition: "{{ 2 if catching_up else 60 }}"
  fade_end: "{{ now().timestamp() + transition }}"

  # The day's length, and the time since its sunrise when this fade ends, in seconds.
  # Timestamps hold when the clocks change.
  day: >-
    {% set rising = as_timestamp(state_attr('sun.sun', 'next_rising'), 0) %}
    {% set setting = as_timestamp(state_attr('sun.sun', 'next_setting'), 0) %}
    {% set noon = as_timestamp(state_attr('sun.sun', 'next_noon'), 0) %}
    {% if follow_sun and 0 < [rising, setting] | max < fade_end + 25 * 3600 %}
      {# The sun tells no past sunrise, so take it as far before noon as sunset is after. #}
      {% set length = 2 * ((setting - noon) % 86400) %}
      {% set since = fade_end - (setting - length) %}
      {# Before sunrise, count from yesterday's, but never back into its sunset. #}
      {% set since = [since + 86400, length] | max if since < 0 else since %}
    {% else %}
      {% set one_day = timedelta(days=1) %}
      {% set today = today_at(sunrise) %}
      {% set sunrises = [today - one_day, today, today + one_day] | map('as_timestamp') %}
      {% set rise = sunrises | select('le', fade_end) | max | as_datetime | as_local %}
      {% set end = rise + (today_at(sunset) - today) % one_day %}
      {% set length = end.timestamp() - rise.timestamp() %}
      {% set since = fade_end - rise.timestamp() %}
    {% endif %}
    {{ {'length': length | round, 'since': since | int} }}

  # From 0 at night to 1 by day. Rounded, since a result such as 1e-05 would stay text.
  sun: >-
    {% set seconds = [[ramp * 60, day.length / 2] | min, 1] | max %}
    {{ clamp([day.since, day.length - day.since] | min / seconds, 0, 1) | round(4) }}

  # It comes as the sun goes, and fades in its last ten minutes or as the sun rises.
  moon: >-
    {% set since_sunset = day.since - day.length if day.since >= day.length / 2
                          else 86400 - day.length %}
    {{ ((1 - sun) * clamp((moon_hours * 3600 - since_sunset) / 600, 0, 1)) | round(4) }}

  # What acclimation leaves of the brightness. Before its first day, that is all of it.
  # Days are counted by their sunrises, so the share never changes while the sun is up.
  share: >-
    {% if acclimation_start and acclimation_days %}
      {% set today = as_local(as_datetime(fade_end - day.since)).date() %}
      {% set days = (today - as_datetime(acclimation_start | string).date()).days %}
      {% set first = acclimation_share / 100 %}
      {{ first + (1 - first) * days / acclimation_days if 0 <= days < acclimation_days else 1 }}
    {% else %}
      1
    {% endif %}

  # The data for each set of lights. A brightness of 0 turns them off.
  targets: >-
    {% set sunlight = 2.55 * brightness * share * sun %}
    {% set moonlight = 2.55 * moon_brightness * moon %}
    {% set total = sunlight + (0 if moon_lights else moonlight) %}
    {% set data = {'brightness': total | round(3) | round(0, 'ceil') | int} %}
    {% if change_color and total %}
      {% set kelvin = dawn_kelvin + (day_kelvin - dawn_kelvin) * sun %}
      {% set kelvin = moon_kelvin + (kelvin - moon_kelvin) * sunlight / total %}
      {% set data = dict(data, color_temp_kelvin=kelvin | round) %}
    {% endif %}
    {% set moon_data = {'brightness': moonlight | round(3) | round(0, 'ceil') | int} %}
    {{ [dict(data, entity_id=[lights] | flatten),
        dict(moon_data, entity_id=[moon_lights] | flatten)] }}

conditions:
  - alias: A reload counts only if it is this automation's
    condition: template
    value_template: >-
      {{ cause != 'saved' or now() - states[this.entity_id].last_changed
         < timedelta(seconds=10) }}
  - alias: No override holds, or there is something to tell
    condition: template
    value_template: "{{ not override_holds or (catching_up and missing != []) }}"
  - alias: Something is to change, or a quarter of an hour has passed
    # Running every minute of a steady day would fill the logbook.
    condition: template
    value_template: >-
      {% set found = namespace(change=false) %}
      {% for target in targets %}
        {% for light in target.entity_id | select('has_value') %}
          {% set shown = state_attr(light, 'brightness')
                         or (target.brightness or 1 if is_state(light, 'on') else 0) %}
          {# A group's brightness does not tell of a member that is back and off. #}
          {% set switched = expand(state_attr(light, 'entity_id') or [])
                 | selectattr('last_changed', 'gt', now() - timedelta(minutes=1))
                 | list | count > 0 %}
          {% set found.change = found.change or switched or shown != target.brightness %}
        {% endfor %}
      {% endfor %}
      {{ found.change or 0 < sun < 1 or catching_up or now().minute % 15 == 0 }}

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
  - alias: The run was not only to tell of a missing entity
    condition: template
    value_template: "{{ cause != 'missing' and not override_holds }}"
  - repeat:
      for_each: "{{ targets }}"
      sequence:
        - variables:
            present: "{{ repeat.item.entity_id | select('has_value') | list }}"
            # An effect may be left over from the override.
            to_steady: >-
              {% set found = namespace(lights=[]) %}
              {% for light in present if 'off' in (state_attr(light, 'effect_list') or []) %}
                {% set found.lights = found.lights + [light] %}
              {% endfor %}
              {{ found.lights if catching_up else [] }}
            others: "{{ present | reject('in', to_steady) | list }}"
        - if: "{{ to_steady | count > 0 }}"
          then:
            - action: light.turn_on
              data: >-
                {{ dict(repeat.item, entity_id=to_steady, effect='off', transition=transition) }}
              continue_on_error: true
        - if: "{{ others | count > 0 }}"
          then:
            - action: light.turn_on
              data: "{{ dict(repeat.item, entity_id=others, transition=transition) }}"
              continue_on_error: true
  - alias: Finish catching up before the next minute's fade takes over
    delay: "{{ transition if catching_up else 0 }}"
