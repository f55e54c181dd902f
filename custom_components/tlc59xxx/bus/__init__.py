"""Runs one bus: its thread, the sending of frames, and the health of its chips.

Read the folder in this order:

1. Set-up: `build_wiring` makes the wiring, `hardware` makes the driver, and `saved_bus`
   is what the state file said.
2. On the event loop: `lights` holds the states, and `entity_updates` reports them.
3. On the bus's `thread`: `sender` renders and writes the frames, and meters them in
   `supply_readings`.
4. When things fail: `connection`, `health`, `error_rates`, `reset_pin` and `issues`.
5. Effects that reach beyond the bus: `effect_sync` and `realtime_groups`.
"""
