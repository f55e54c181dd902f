# Texts that the code puts together itself, in the home's language.

# The models of devices
model_i2c: I²C bus
model_spi: SPI chain
model_simulated_i2c: Simulated I²C bus
model_simulated_spi: Simulated SPI chain
model_light: Light
model_group: Light group
model_realtime_group: Light group at {address}
model_supply: LED supply
model_schedule: Schedule

# An output in a form's list
output_in_groups: in {groups}
output_not_connected: not connected
output_chip_deleted: chip deleted

# A light show's sender, and what to enter there
sender_this_host: Programs on this host
sender_add_ons: Apps (add-ons) on this host
sender_port: port {port}
sender_pixel: 1 pixel
sender_pixels: '{count} pixels'
sender_slot: 1 slot
sender_slots: '{count} slots'
sender_from_pixel: from pixel {first}
sender_from_slot: from slot {first}
sender_universe: universe {number}

# The name of a new schedule's program
first_program: Default

# The hardware check
check_title_passed: >-
  Hardware check passed: {name}
check_title_failed: >-
  Hardware check failed: {name}
check_heading_passed: >-
  Hardware check: passed
check_heading_failed: >-
  Hardware check: failed
check_all_well: >-
  Every chip answers, and holds what was written to it. All {reads} test reads were right.
check_few_bad_reads: >-
  Every chip answers, and holds what was written to it. {bad} of {reads} test reads went
  wrong, which is few enough to do no harm.
check_chain_sent: The SPI device works, and a frame was sent.
check_chain: >-
  A TLC59281 cannot be read. So this check cannot tell whether the chips are there, how
  many there are, whether frames arrive unharmed, or how fast the bus really runs. Only
  the LEDs can show that.
check_simulated: This bus is simulated, so the result says nothing about real hardware.
check_no_chips: This bus has no chips yet. Add a chip, and check again.
check_not_set_up: >-
  The bus could not be set up, so its chips were not checked. Once the cause is mended,
  choose **Reload** in the bus's menu, and check again.
check_reset_line: >-
  The GPIO line for RESET cannot be used. It is missing, taken by another program, or not
  open to Home Assistant. Choose another in the bus's options.
check_problem_address_busy: >-
  **{chips}**: a driver of the operating system owns this address. If that is your LED
  chip, remove the overlay or module that binds it, usually leds-tlc591xx.
check_problem_asleep: >-
  **{chips}**: has just lost its settings, as after a power cut. If you did not cut the
  power, check the chip's supply and its ground wire.
check_problem_external_clock: >-
  **{chips}**: another program has switched it to an external clock (EXTCLK), so its
  outputs do not work. Stop that program, and cut the chip's power for a few seconds.
check_problem_line_held: >-
  **{chips}**: cannot be reached, because SDA or SCL seems to be held low. Look for a
  short to ground, or a device without power. Some USB adapters say the same when no chip
  is connected.
check_problem_no_answer: >-
  **{chips}**: no answer. Check the chip's power and ground, that SDA and SCL are not
  swapped, its address pins, and that a TLC59xxx's RESET pin is high.
check_problem_noisy: >-
  **{chips}**: the connection is unreliable. {bad} of {reads} test reads failed or came
  back wrong. Look for a loose wire, a missing ground or missing pull-up resistors. Keep
  the wires short and away from relays and motors, or lower the bus's speed.
check_problem_not_checked: >-
  **{chips}**: not checked, because the time ran out. Stop any effects, and check again.
check_problem_not_driven: >-
  **{chips}**: answers, but has not taken its lights' levels yet. Wait ten seconds, and
  check again.
check_problem_registers_differ: >-
  **{chips}**: does not read back what was written to it. Another program may be writing
  to it, or it is another model, a copy or damaged. Its lights may still work.
check_problem_wrong_device: >-
  **{chips}**: something answers at this address, but it does not behave like this model.
  Check the model and the address pins, and that no other device has the same address.
check_steps: >-
  Only you can check these:
check_step_outputs: >-
  **Outputs.** Turn each light on and off. Its own LED follows, and no other.
check_step_dimming: >-
  **Dimming.** Set a light to 1 %, 50 % and 100 %. Each level is steady.
check_step_master: >-
  **Master.** With two lights on, move the master down and up. Both follow, with no flash.
check_step_blinking: >-
  **Blinking.** Give the master of a TLC59108 or TLC59116 the effect Blink. The rhythm
  stays even for 30 s.
check_step_current: >-
  **Current.** With a light at 100 %, lower Output current step by step. The LED never
  gets brighter.
check_step_led_faults: >-
  **LED faults.** Disconnect one LED, and press Test LEDs. That output's fault sensor
  turns on.
check_step_restart: >-
  **Restart.** With some lights on, restart Home Assistant. The same lights are on
  afterwards.
check_step_power_cut: >-
  **Power cut.** If the chip has its own power switch, turn that off for 10 s. Its lights are back a few seconds
  after the power.
check_step_reset_line: >-
  **RESET line.** Run the action Reset bus. A TLC59xxx's lights go out for a moment, and
  return.
check_invitation: >-
  Good or bad, your result helps others: paste the report below into a [hardware
  report]({form}). It holds nothing private, and nothing has been sent. The
  [manual]({manual}) explains it.
check_fact_adapter: >-
  Adapter: {name}
check_fact_form_any: >-
  Frames: all chips in one transfer
check_fact_form_one_address: >-
  Frames: one transfer for each chip
check_fact_form_one_message: >-
  Frames: one message in each transfer
check_fact_form_words: >-
  Frames: two registers in each transfer
check_fact_speed: >-
  Measured speed: about {khz} kHz, and {ms} ms for the shortest read
check_fact_speed_at_least: >-
  Measured speed: at least {khz} kHz, and {ms} ms for the shortest read
check_fact_reads: >-
  Test reads: {reads}, with no retries. {failed} % failed, and {wrong} % came back wrong
check_fact_chain: >-
  Adapter: SPI, set to {khz} kHz. Each frame is one transfer. LAT: {lat}. BLANK: {blank}
check_fact_chain_failures: >-
  Transfers that have failed since set-up: {count}
check_column_chip: Chip
check_column_result: Result
check_column_registers: Registers
check_column_reads: Reads
check_column_failed: Failed
check_column_wrong: Wrong
check_as_written: as written
check_mismatch: >-
  {register} reads {read}, not {written}
check_identity: >-
  Identity tests, with the bytes read:
