"""Reads a config entry and its subentries into plain objects.

Start with `layout`, which reads a whole entry into the dataclasses of `parts`.
`references` finds the subentries that use a chip, `deleted_chips` remembers chips so
that they can be added again, `names` reads the names that the user gave to devices, and
`migration` updates entries of earlier releases.
"""
