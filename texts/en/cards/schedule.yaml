card_name: TLC59xxx schedule
card_description: Shows a schedule's day as a graph, and lets you draw it.
config_entity: Schedule
config_name: Name

choose_entity: Choose a schedule's switch as the card's entity.
not_found: $cards.live.not_found
not_supported: '{entity} is not the switch of a TLC59xxx schedule.'
unauthorized: $cards.live.unauthorized
waiting_for_bus: $cards.live.waiting_for_bus
waiting_for_home_assistant: $cards.live.waiting_for_home_assistant
no_connection: There is no connection to Home Assistant. Try again.
no_lamps: This schedule has no lamps. Reconfigure it to add some.

toggle: Run {name}
running: Running
stopped: Off
previewing: Previewing on the lamps
percent: '{value}%'
graph: Light over the day
marker: Time of day
sunrise_at: Sunrise at {time}
sunset_at: Sunset at {time}
moon_waxing: Waxing moon, {percent} lit
moon_waning: Waning moon, {percent} lit

led_red: Red
led_green: Green
led_blue: Blue
led_amber: Amber
led_white: White
led_cold: Cold white
led_warm: Warm white
lamp_and_led: '{lamp}: {led}'
channel_paused: Paused
channel_away: Unavailable
channel_level: '{channel} in percent'
channel_color: Colour of {channel}

program: Program
intensity: Intensity {percent}
acclimation_left:
  one: Acclimation {percent} · {count} day left
  other: Acclimation {percent} · {count} days left
paused_until: 'Paused until {time}: {lamps}'
paused: 'Paused: {lamps}'
resume: Resume

play: Play the day
pause: Pause
on_lamps: On the lamps
back_to_now: Back to now

edit: Edit
undo: Undo
redo: Redo
more: More
save: Save
cancel: Cancel
close: Close

point: '{channel}, point {number}'
point_value: '{percent} at {time}'
point_keys: Arrow keys move the point. Delete removes it.
previous_point: Previous point
next_point: Next point
add_point: Add point
add_point_at: Add a point at {time}
remove_point: Remove
point_time: Time
point_anchor: What the time follows
anchor_clock: Fixed time
anchor_sunrise: Sunrise {offset}
anchor_sunset: Sunset {offset}
moon: Moon
moon_help: These levels are for full moon, and follow the moon's phase.
bad_level: Enter a level from 0 to 100.

new_program: New program
copy_program: Copy program
rename_program: Rename program
delete_program: Delete program
program_name: Name
copy_name: '{name} (copy)'
name_taken: There is already a program named {name}.
create: Create
rename: Rename
delete: Delete
delete_question: Delete {name}? This cannot be undone.

table: Copy or paste the table
table_help: Each row has a time, and a level in percent for each channel.
table_field: Table
copy: Copy
copied: Copied
use_table: Use table

acclimation: Acclimation
acclimation_help: Dims the light from today, and raises it to full over some days. 0 days ends it. It applies at once, without Save.
acclimation_start: Start at (%)
acclimation_days: Days
apply: Apply

discard_title: Discard your changes?
discard_question: Your changes to {name} are not saved.
discard: Discard
changed_elsewhere: Somebody else has changed {name}.
removed_elsewhere: Somebody else has deleted or renamed {name}.
load_theirs: Load theirs
overwrite_title: Save your version?
overwrite: Save mine
