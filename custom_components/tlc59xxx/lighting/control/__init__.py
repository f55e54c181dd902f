"""Turns commands into new states.

Read the folder in this order:

1. `commands` lists what a light can be told, and `actions` bundles one caller's calls.
2. `apply` is the way in. It makes a `plan` for an action, and carries the plan out.
3. `routing` fills in the plan, which says which command reaches which lamp. Its parts
   are `routing_members`, `routing_dimmers`, `routing_effects` and `bar`.
4. `lamp_commands`, `level_commands` and `dimmers` work out what one command makes of
   the state of one lamp or dimmer.
"""
