"""Works out the states at a start, from what was saved and what the chips show.

Read the folder in this order:

1. `saved_lights` is what the state file said.
2. `start_states` is the way in. It applies the power-on options and resumes fades.
3. `readback` checks the saved states against the chips that have kept running.
"""
