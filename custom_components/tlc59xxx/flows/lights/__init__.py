"""The forms for named lights and groups.

`light` is the flow for named lights. It uses `outputs` for the outputs' labels,
`lamp_options` for the options, `series` to add several lamps at once, and `preview` to
light the chosen outputs.

`group` is the flow for groups. It uses `ranges` for members that are given as a range
of outputs, and `realtime` for frames from the network.
"""
