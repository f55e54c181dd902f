adapter_changed:
  title: The adapter of {name} has changed
  fix_flow:
    step:
      confirm:
        title: Take the new adapter
        description: |-
          The device file of {text} is there, but it now belongs to another adapter, as it does when a backup is restored on another board. Nothing has been written to it.

          Submit to check that the chips answer on it, and then to use it. Every entity keeps its id. If the chips are on another adapter, reconfigure the bus instead.
    error:
      include:
        - $form_errors.bus_hung
        - $form_errors.line_held_low
        - $form_errors.adapter_in_use
        - $form_errors.address_busy
        - $form_errors.bus_failed
        - $form_errors.bus_missing
        - $form_errors.no_answer
        - $form_errors.not_i2c
        - $form_errors.permission_denied
      wrong_device: >-
        The device at {subject} is not the model that was set up there. If no other model
        is named here, the log has the bytes that were read.
bus_gone:
  title: >-
    {name} cannot be reached
  description: |-
    {text} is missing or does not respond, so its lights are unavailable.

    Check that the adapter is plugged in and enabled, and that Home Assistant may open it. If you moved it to another port, reconfigure the bus: every entity keeps its id.

    This message goes away when the bus is back.
chip_deleted:
  title: The deleted chip {name} is still needed
  fix_flow:
    step:
      confirm:
        title: Bring the chip back
        description: |-
          {chip} was deleted from {bus}. These are waiting for it: {details}.

          Submit to bring it back as it was, with its lights off. A chain that is too short for it is made longer.
        inputs:
          address:
            name: Address
            description: Change it only if the chip now has another address.
          gone:
            name: It is gone for good
            description: >-
              Ends this message instead, and deletes nothing. A light or group that cannot
              work without the chip then gets a message of its own.
    error:
      include:
        - $form_errors.bus_hung
        - $form_errors.line_held_low
        - $form_errors.address_ambiguous
        - $form_errors.address_busy
        - $form_errors.address_in_use
        - $form_errors.address_invalid
        - $form_errors.address_out_of_range
        - $form_errors.address_reserved
        - $form_errors.bus_changed
        - $form_errors.bus_failed
        - $form_errors.bus_missing
        - $form_errors.no_answer
        - $form_errors.not_i2c
        - $form_errors.permission_denied
      wrong_device: >-
        The device at {subject} is not the model that was deleted. If no other model is
        named here, the log has the bytes that were read.
chip_resets:
  title: >-
    {name} keeps resetting
  description: |-
    {text} was reset three times within ten minutes. Its lights are restored each time, but go dark until then.

    Look for a supply that sags when the LEDs light, a missing capacitor at the chip, or a RESET pin without a pull-up.

    This message goes away when the resets stop.
chip_silent:
  title: >-
    {name} does not answer
  description: |-
    {text} has not answered for over a minute, so its lights are unavailable.

    Check its power, SDA and SCL. If its address has changed, reconfigure it; if it is gone for good, delete it.

    This message goes away when it answers.
current_missing:
  title: >-
    {name} does not know every current
  description: |-
    The limit and the meters of {text} count these as drawing nothing: {details}.

    Reconfigure each of them, and give its LED current, or a chip's R_EXT.
group_address_taken:
  title: The group address {name} is taken
  fix_flow:
    step:
      confirm:
        title: Turn off group addresses
        description: |-
          Something else answers at {text}: a clock, a sensor, or an LED chip that is not set up. So that it is never written to, the chips get their messages one by one. The lights work as usual, only less quickly.

          Submit to turn off group addresses for this bus. To keep them, set up that chip or move the other device instead.
group_empty:
  title: The group {name} has no members
  fix_flow:
    step:
      confirm:
        title: Delete the group
        description: |-
          Each light of {text} was deleted, or lacks an output that is connected.

          Submit to delete the group. To keep it, reconfigure it instead, or give its lights their outputs back.
light_incomplete:
  title: The light {name} has lost an output
  description: >-
    {text} needs an output that is no longer connected, or whose chip is gone, so it is
    unavailable and dark. Reconfigure the light to see which, and to choose another. Or
    give it that output back, or delete it.
pin_unusable:
  title: A pin of {name} cannot be used
  description: |-
    The GPIO line or PWM channel {details} is missing or is used by something else, so the lights of {text} are unavailable.

    Reconfigure the chain, and pick LAT and BLANK again. That is needed after a backup was restored on another board. Every entity keeps its id.
pwm_read_only:
  title: The PWM channel of {name} cannot be set
  description: |-
    The PWM channel {details} cannot be set, because /sys is read-only. So the lights of {text} are unavailable.

    In a container, add these lines to the compose file, and create the container again:

    ```yaml
    services:
      homeassistant:
        volumes:
          - /sys:/sys
    ```
reset_line_unusable:
  title: The RESET line of {name} cannot be used
  description: |-
    The GPIO line {details} is missing, is used by something else, or may not be opened. So the chips of {text} cannot be reset if they hang the bus.

    Pick the line again in the bus's options, or clear it. That is needed after a backup was restored on another board. A container needs the gpiochip device too.
supply_cuts_vcc:
  title: The switch of {name} cuts the chips' own power
  description: |-
    The chips fell silent when the switch of {text} went off, and answered again when it came on. So it is now left on.

    Feed the chips' VCC from a source that is always on, such as the host, and then reload the bus. Or take the switch out of the supply's settings.
switch_missing:
  title: The switch of {name} is missing
  fix_flow:
    step:
      confirm:
        title: Replace the switch
        description: |-
          {text} is switched by {details}, which was removed from Home Assistant, is disabled, or belongs to an integration that has not loaded. So the lights on this supply cannot be turned on.

          Choose another switch, or none. This message also goes away when that entity is back.
        inputs:
          switch:
            name: Switch
            description: Leave it empty if the supply is always on.
    error:
      include:
        - $form_errors.not_a_switch
        - $form_errors.switch_on_this_bus
port_unusable:
  title: >-
    {name} cannot take frames
  description: |-
    {text} runs the effect Realtime, but UDP port {port} cannot be opened: {details}. So its lamps show no frames.

    Stop the program that uses the port, or reconfigure the group with another one.

    This message goes away when the port is open, or the effect has ended.
chip_external_clock:
  title: >-
    {name} needs its power cut
  description: |-
    Another program has switched {text} to an external clock (the EXTCLK bit), so its outputs do not run and its lights are unavailable. Home Assistant cannot undo that.

    Stop that program, and cut the chip's power (VCC) for a few seconds. A restart of Home Assistant or a reboot is not enough.

    The lights then come back by themselves, and this message goes away.
wire_unreliable:
  title: The wiring of {name} is unreliable
  description: |-
    On {text}, {failed} % of recent transfers failed, and {wrong} % of readings were wrong. They are repeated, but lights may stutter, flicker or be unavailable for a moment.

    Check that:
    - the wires are short and firmly seated, and the chips share a ground with the host
    - they run well away from relays, motors and the LEDs' own wires
    - on I²C, SDA and SCL have pull-up resistors

    A slower bus clock can also help.

    This message goes away about 15 minutes after the errors stop.
schedule_damaged:
  title: The programs of {name} cannot be read
  description: >-
    The saved programs of {text} are damaged, so it is switched off and has a new day.
    Restore a backup to get them back. Any change to the schedule replaces them for good.
schedule_incomplete:
  title: The schedule {name} has lost a lamp
  description: >-
    A lamp of {text} was deleted or has lost an output. The other lamps go on. Bring the
    lamp back, or reconfigure the schedule without it.
schedule_failing:
  title: The schedule {name} cannot set a lamp
  description: >-
    {text} cannot set these: {details}. It tries again every minute. Check the switch and
    the limit of their supply. The log has the reason.
schedule_order:
  title: Points of {name} change places with the seasons
  description: >-
    In the selected program of {text}, the sun moves past a fixed time during the year:
    {details}. The day then has another shape, and may light the night. Let these points
    all follow the sun, or all follow the clock.
