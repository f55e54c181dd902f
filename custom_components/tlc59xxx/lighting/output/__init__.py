"""Turns states into frames.

Read the folder in this order:

1. `renderer` is the way in. It renders a bank only when its frame may have changed, and
   finds that time with `search`.
2. `timeline` sorts a bank's lamps into those that stand still and those that move.
3. `stages` takes lamps from their states to their outputs' levels. It gets their fades
   from `ramps`, and the dimmers' levels from `dimmer_levels`.
4. `blinker` decides which blinks a chip runs by itself.
5. `supply_load` adds up what frames draw, and `limiter` dims them to a supply's limit.
"""
