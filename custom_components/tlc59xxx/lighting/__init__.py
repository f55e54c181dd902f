"""Commands to states (`apply`), and states to frames at a given time (`render`).

Pure: the time is an argument. A *brightness* is perceived, from 1 to 255. A *level*
is a share of full light, from 0 to 1. A *mix* is each LED's share of a lamp's level.
"""
