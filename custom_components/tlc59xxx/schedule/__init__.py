"""Runs schedules, which take lamps through a day's curve of light.

A *channel* is one LED colour of one lamp. A *program* is a list of points, each with a
time and a level for every channel. A schedule calls its lamps as any other caller does.

Read the folder in this order:

1. The values: `channels` and `program`. `day` lays a program out over one date, with
   the sun and the moon from `sky`.
2. `schedule` is what entities, services and the card use. `schedules` holds all of a
   bus's schedules, and `store` is their file.
3. `runner` gives the commands through `lamps`, and keeps the lamps that somebody else
   has changed in `pauses`. `preview` plays a day quickly.
4. `tables/` reads and writes a program as text.
"""
