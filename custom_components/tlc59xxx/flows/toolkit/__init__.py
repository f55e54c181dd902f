"""What all forms share.

`form` builds a form and reads its input, `quantity` parses numbers with units, and
`errors` has the error that a form shows. `subentry` is the base of all subentry flows,
and `members` adds a list of lamps to it.
"""
