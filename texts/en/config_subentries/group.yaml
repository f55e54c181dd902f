entry_type: Group
initiate_flow:
  user: Add group
  reconfigure: Reconfigure group
step:
  user:
    title: Add a group
    description: Lights that are set together, and that effects and sequences run along.
    inputs:
      name:
        name: Name
        description: What to call the group.
      members:
        name: Members
        description: >-
          Output lights and named lights of this bus. Drag them into order: for stairs,
          from one end to the other.
      ranges:
        name: Whole chips and ranges
        description: >-
          Their lights are added after the members above. Pick a chip, forwards or
          backwards, or type a range like 0x60 3-9 or 0x60 9-3.
      keep_mix:
        name: Keep the mix
        description: >-
          Gives the group a level of its own, which multiplies its members' brightness and
          leaves their ratios alone. Otherwise it sets them all alike.
    sections:
      realtime:
        name: Frames from the network
        description: >-
          Lets LedFx, Hyperion or a lighting desk drive the members while the group runs
          the effect Realtime.
        inputs:
          realtime:
            name: Protocol
            description: >-
              Choose DDP if the sender has both. There, each member is one pixel.
          realtime_sender:
            name: Sender
            description: >-
              Who may send, since neither protocol has a password. For another computer,
              type its address or its network, like 192.168.1.20 or 192.168.1.0/24.
          realtime_port:
            name: Port
            description: >-
              Left empty, it is 4048 for DDP and 5568 for sACN. Groups can share a port.
          realtime_universe:
            name: Universe
            description: >-
              For sACN only. Lamps that do not fit into it go on in the next universe.
          realtime_start:
            name: First pixel or slot
            description: >-
              Where the first member is, counted from 1. Only DDP's pixel layout counts
              pixels.
          realtime_curve:
            name: Curve
            description: >-
              Choose none if the sender applies a gamma itself, as Hyperion does.
          realtime_timeout:
            name: Timeout
            description: >-
              A show has ended after this long without a frame. 0 holds the last frame.
          realtime_idle:
            name: Between shows
            description: What the lamps show while no frames come.
          realtime_layout:
            name: Layout
            description: >-
              LedFx and Hyperion send a pixel for each member. xLights, FPP and lighting
              desks set each LED by itself.
  reconfigure:
    title: Reconfigure the group
    description: >-
      Lights that are set together, and that effects and sequences run along. Members on a
      deleted chip keep their place, even where they are not listed.
    inputs: $config_subentries.group.step.user.inputs
    sections:
      realtime:
        name: Frames from the network
        description: >-
          With the saved settings, the sending program needs: address {address}, {sender}.
          Last refused sender: {refused}
        inputs: $config_subentries.group.step.user.sections.realtime.inputs
error:
  include:
    - $form_errors.member_twice
    - $form_errors.name_empty
    - $form_errors.name_in_use
    - $form_errors.no_members
    - $form_errors.not_a_member
    - $form_errors.not_a_number
    - $form_errors.out_of_range
    - $form_errors.range_invalid
    - $form_errors.sender_invalid
    - $form_errors.slot_too_high
abort:
  deleted_meanwhile: $form_aborts.deleted_meanwhile
  reconfigure_successful: $config_subentries.group.create_entry.realtime
create_entry:
  realtime: |-
    Saved. In the sending program, enter: address **{address}**, {sender}.

    Then turn the group on with the effect Realtime.
