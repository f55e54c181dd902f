"""The forms that add and reconfigure chips.

`chip` is the flow, `chip_form` has its fields and their checks, and `deleted_chip`
brings back a chip that was deleted from the same address.
"""
