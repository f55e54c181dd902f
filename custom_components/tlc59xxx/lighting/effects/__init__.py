"""Defines what each effect shows, at a time and at a position in a group.

Read the folder in this order:

1. `animation` is the interface of all effects, and `catalog` is the list of them.
2. `built_in` has the effects for any light, and `along_groups` those for groups. Both
   take their random values from `noise`.
3. `steps` is the effect `custom`. `realtime` shows the pixels of a `feed`.
4. `running` gives an effect its clock and its speed, and applies effects to lamps.
"""
