curve:
  options:
    cie: CIE lightness
    gamma: Gamma
    linear: Linear
direction:
  options:
    forward: Forward
    reverse: Reverse
    middle: From the middle
    up: Up
    down: Down
effect:
  options: $effects
inverted:
  options:
    no: >-
      No: each output drives a MOSFET or a dimming input
    yes: >-
      Yes: each LED goes from the supply to its pin, and lights at power-up
power_on:
  options:
    previous: As before
    off: Off
    on: On
realtime:
  options:
    off: Off
    ddp: DDP
    sacn: sACN (E1.31)
realtime_curve:
  options:
    lamp: The lamp's curve
    none: None
realtime_idle:
  options:
    own_color: Their own colour
    dark: Dark
realtime_layout:
  options:
    pixels: A pixel for each member
    slots: One slot for each LED
state:
  options:
    on: On
    off: Off
steps:
  fields:
    brightness_pct:
      name: Brightness
      description: In percent of the light's brightness. 0 is dark.
    seconds:
      name: Length
      description: How long the step lasts.
    fade:
      name: Fade
      description: Spends the step on the way from the step before.
    rgb_color:
      name: Colour
      description: Leave it untouched for the light's own colour.
type:
  options:
    dimmer: One colour
    color_temp: Tunable white
    rgb: RGB
    rgba: RGB and amber
    rgbw: RGB and white
    rgbww: RGB with cold and warm white
yes_or_no:
  options:
    no: No
    yes: Yes
