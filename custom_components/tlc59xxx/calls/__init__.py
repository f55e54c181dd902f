"""Turns Home Assistant's service calls into actions, and applies them in order.

A *call* is one command for one light. An *action* is the calls that one caller made
together, and lands as one frame.

Read the folder in this order:

1. `pending` has the calls and actions whose callers wait for an answer.
2. `batch` gathers calls into actions. `service_data` finds what the caller asked for,
   and `adaptive_lighting` completes the service calls which that integration splits.
3. `scenes` makes one action of a scene, with the members from `member_states`.
4. `queue` applies a bus's actions. First `waiting` holds back those that need a supply,
   and `members` passes a group's call on to its members.
5. `service_fields` reads the brightness and the colour in a service call's data.
"""
