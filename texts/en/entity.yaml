binary_sensor:
  fault:
    name: LED fault
    state_attributes:
      failed_outputs:
        name: Failed outputs
      likely_cause:
        name: Likely cause
        state:
          open_led: An LED or its wire is open
          supply_or_r_ext: >-
            Every tested output failed: check the LED supply and R_EXT
      failed_lamps:
        name: Failed lamps
  lamp_fault:
    name: LED fault
    state_attributes:
      failed_colors:
        name: Failed colours
      failed_outputs:
        name: Failed outputs
  limiting:
    name: Limiting
  output_fault:
    name: OUT{number} fault
  overheated:
    name: Overheated
  receiving:
    name: Receiving
    state_attributes:
      last_refused_sender:
        name: Last refused sender
button:
  identify:
    name: Identify
  simulate_overheating:
    name: Simulate overheating
  simulate_power_cut:
    name: Simulate power cut
  test_outputs:
    name: Test LEDs
  resume:
    name: Resume
  check_hardware:
    name: Check hardware
light:
  group:
    name: Master
    state_attributes:
      effect:
        state: $effects
      fade_ends_at:
        name: Fade ends at
      target_brightness:
        name: Target brightness
      lamps:
        name: Lamps
      member_states:
        name: Members' states
  lamp:
    state_attributes: $entity.light.group.state_attributes
  lamp_group: $entity.light.lamp
  output:
    name: OUT{number}
    state_attributes: $entity.light.group.state_attributes
number:
  current:
    name: Output current
  master_level:
    name: Master level
  intensity:
    name: Intensity
  effect_speed:
    name: Effect speed
select:
  program:
    name: Program
  simulate_open_led:
    name: Simulate open LED
    state:
      none: None
      out0: OUT0
      out1: OUT1
      out2: OUT2
      out3: OUT3
      out4: OUT4
      out5: OUT5
      out6: OUT6
      out7: OUT7
      out8: OUT8
      out9: OUT9
      out10: OUT10
      out11: OUT11
      out12: OUT12
      out13: OUT13
      out14: OUT14
      out15: OUT15
      all: All
sensor:
  resumes_at:
    name: Resumes at
  energy:
    name: Energy
  power:
    name: Power
switch:
  schedule:
    name: Schedule
  simulate_unplugged:
    name: Simulate loose wire
