"""The model of the lights: commands give states, and states give frames.

Nothing here knows of `hass` or of the hardware, and the time is always an argument.
These words have one meaning throughout:

- A *lamp* is one light source, with one or more LEDs. A *light* is a lamp or a group.
- A *bank* is the outputs of one I²C chip or of one chain. A *frame* is what they show.
- A *brightness* is perceived, from 1 to 255. A *level* is a share of full light, from 0
  to 1. A *step* is one of the levels that an output can take.
- A *mix* is each LED's share of its lamp's level.
- A *dimmer* is a master or a `keep_mix` group. It multiplies its members' light.
- A *generator* is a chip's own circuit that dims or blinks several outputs at once.
- A lamp is *absent* while one of its chips does not answer.

Read the folder in this order:

1. What is fixed: `wiring`, then `curve`, `color`, `conversions` and `optics`.
2. What changes: `state`, `fade` and `level_fades`. `report` is what entities show.
3. `control/` turns commands into new states.
4. `effects/` says what each effect shows, and `output/` turns states into frames.
5. `restore/` works out the states at a start.
"""
