rainbow:
  alias: Rainbow
  sequence:
    - action: light.turn_on
      target: {entity_id: light.shelves}
      data: {brightness_pct: 100, effect: rainbow}

power_cut:
  alias: Cut the power
  description: The button alone cuts it too briefly to see, so the chip is unplugged as well.
  icon: mdi:power-plug-off
  sequence:
    - action: switch.turn_on
      target: {entity_id: switch.tlc59116_0x60_simulate_loose_wire}
    - action: button.press
      target: {entity_id: button.tlc59116_0x60_simulate_power_cut}
    - action: homeassistant.update_entity
      data: {entity_id: light.staircase}
    - delay: 3
    - action: switch.turn_off
      target: {entity_id: switch.tlc59116_0x60_simulate_loose_wire}
