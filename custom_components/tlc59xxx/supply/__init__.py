"""Switches and meters the supplies that feed the LEDs.

A supply's limit is applied elsewhere, by `lighting/output/limiter.py`. Read the folder
in this order:

1. `supplies` holds the switches and meters of one bus.
2. `switch` keeps a supply's lamps and its switch in agreement. `shared_switch` turns
   the switch's entity on and off, for all supplies that share it.
3. `vcc_check` finds out whether a switch also cuts the chips' own power.
4. `meter` works out the power and the energy.
"""
