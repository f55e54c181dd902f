# The list of cards
card_name: TLC59xxx live lights
card_description: Shows lamps, stairs or a chip's outputs as they are lit right now.

# The editor
entity: Light
entity_help: A group, a lamp, or a chip's master.
name: Name
layout: Layout
layout_help: Unless you choose, a master shows its outputs and all else a strip.
layout_strip: Strip
layout_stairs: Stairs
layout_outputs: Outputs
color: LED colour
color_help: For lamps with one colour. Warm white unless you choose.
color_warm: Warm white
color_cold: Cold white
color_red: Red
color_amber: Amber
color_green: Green
color_blue: Blue
hide_supply: Hide the supply

# Mistakes in the configuration
no_entity: Choose a TLC59xxx light as the card's entity.
bad_entity: '{entity} is not an entity id.'
bad_layout: There is no layout "{layout}". Choose {choices}.
bad_color: There is no colour "{color}". Choose {choices}.
either: '{others} or {last}'
not_found: There is no {entity}.
not_supported: '{entity} is not a TLC59xxx light.'
unauthorized: You may not see {entity}.
not_allowed: This page has too many live cards.

# The notes under the lamps
waiting_for_bus: Waiting for the bus…
waiting_for_home_assistant: Waiting for Home Assistant…
no_lamps: No lamps to show.
no_answer: No answer from {chips}
failed_leds: 'Failed LED: {leds}'
and_more: '{names} and {count} more'

# The heading and the lamps
toggle: Toggle {name}
scroll: Scroll to {count} more
disabled: Disabled
failed_led: failed LED
percent: '{value}%'

# One LED of a lamp that has several
led_red: '{lamp}, red'
led_green: '{lamp}, green'
led_blue: '{lamp}, blue'
led_amber: '{lamp}, amber'
led_white: '{lamp}, white'
led_warm: '{lamp}, warm'
led_cold: '{lamp}, cold'

# A supply
limiting: Limiting
power: '{power} W'
power_of_limit: '{power} of {limit} W'
