blink:
  name: Blink
  description: Turns lights on and blinks them in a pattern of your own.
  fields:
    period:
      name: Period
      description: The time from one blink to the next, rounded to 1/24 of a second.
    duty:
      name: Duty
      description: The share of each period for which the light is on.
reset_bus:
  name: Reset bus
  description: >-
    Resets the chips of an I²C bus, by their RESET line if there is one, and restores the lights. Chips of
    the same family that are not set up are reset too.
  fields:
    config_entry_id:
      name: Bus
      description: The bus to reset. You can leave it out if there is only one I²C bus.
sequence:
  name: Run sequence
  description: Turns a group's members on or off one after another.
  fields:
    state:
      name: State
      description: Whether to turn the members on or off.
    direction:
      name: Direction
      description: Where in the group to start.
    step_delay:
      name: Delay per step
      description: The time from one member to the next.
    transition:
      name: Fade per step
      description: How long each member takes to fade.
    brightness:
      name: Brightness
      description: >-
        The brightness to turn on to. Without it, each member has its last one.
    brightness_pct:
      name: Brightness in percent
      description: The same as the brightness, from 1 to 100.
    rgb_color:
      name: Colour
      description: The colour to turn on to. Without it, each member has its last one.
    color_temp_kelvin:
      name: Colour temperature
      description: The colour temperature to turn on to.
start_dimming:
  name: Start dimming
  description: Starts to brighten or dim lights, as while a wall switch is held.
  fields:
    direction:
      name: Direction
      description: Without it, the opposite of last time.
    duration:
      name: Duration
      description: The time from the dimmest to the brightest.
stop_dimming:
  name: Stop dimming
  description: Keeps lights at the brightness that dimming has reached.
stop_fade:
  name: Stop fade
  description: >-
    Keeps lights at the brightness and colour that a fade or a sequence has reached.
test_outputs:
  name: Test LEDs
  description: >-
    Lights each connected output of the targeted chips fully for a few milliseconds, and
    reports which LEDs carry current.
  fields:
    include_limited:
      name: Include limited outputs
      description: >-
        Also tests outputs that have a highest level, which the test exceeds for a moment.
effect:
  name: Run effect
  description: >-
    Starts an effect, or steps of your own. With a duration it is an alert, after which
    the lights are as they would have been.
  fields:
    effect:
      name: Effect
      description: The effect to start. Leave it out if you give steps.
    steps:
      name: Steps
      description: Up to 100 steps of your own, which repeat.
    speed:
      name: Speed
      description: >-
        100 % is normal. It becomes the light's effect speed, except in an alert.
    duration:
      name: Duration
      description: >-
        Makes it an alert of this length, which also shows on lights that are off. With
        No effect and a colour, that colour is steady.
    brightness:
      name: Brightness
      description: Without it, each light has its last one.
    brightness_pct: $services.sequence.fields.brightness_pct
    rgb_color:
      name: Colour
      description: $services.effect.fields.brightness.description
    color_temp_kelvin:
      name: Colour temperature
      description: A white in place of the colour.
bar:
  name: Show level bar
  description: Shows a value by lighting that share of a group's members.
  fields:
    value:
      name: Value
      description: >-
        How much of the group is lit. A value outside 0 to 100 counts as the nearer end.
    direction:
      name: Direction
      description: Where in the group the bar begins.
    transition:
      name: Transition
      description: How long the end of the bar takes to get there.
    brightness:
      name: Brightness
      description: >-
        The brightness of the lit members. Without it, they are at full brightness.
    brightness_pct: $services.sequence.fields.brightness_pct
    rgb_color:
      name: Colour
      description: Without it, each member has its last one.
    color_temp_kelvin: $services.effect.fields.color_temp_kelvin
check_hardware:
  name: Check hardware
  description: >-
    Tests a bus and its chips for up to ten seconds, without changing any light. The
    result is the response, or else a notification.
  fields:
    config_entry_id:
      name: Bus
      description: The bus to check. You can leave it out if there is only one.
set_program:
  name: Set program
  description: Makes or replaces one of a schedule's programs, from a table.
  fields:
    program:
      name: Program
      description: The program's name.
    table:
      name: Table
      description: >-
        A row for each point, with its time and each channel's level in percent. You can
        paste it from a spreadsheet.
get_program:
  name: Get program
  description: Returns one of a schedule's programs as a table.
  fields:
    program:
      name: Program
      description: The program's name. Without it, the selected one.
delete_program:
  name: Delete program
  description: Deletes one of a schedule's programs, other than the selected one.
  fields:
    program: $services.set_program.fields.program
preview_program:
  name: Preview program
  description: Plays a program's day on the lamps, or holds one moment. It ends by itself.
  fields:
    program: $services.get_program.fields.program
    duration:
      name: Duration
      description: How long the whole day takes. Without it, one minute.
    time:
      name: Time
      description: Holds this moment for 30 seconds, in place of playing the day.
acclimate:
  name: Acclimate
  description: Lowers a schedule's light from today, and raises it to full day by day.
  fields:
    start_pct:
      name: Start at
      description: Today's share of the light.
    days:
      name: Days
      description: The days until the light is full. 0 ends an acclimation.
