entry_type: Schedule
initiate_flow:
  user: Add schedule
  reconfigure: Reconfigure schedule
step:
  user:
    title: Add a schedule
    description: >-
      A day of light for some lamps, as over an aquarium. It starts switched off. Draw its
      day with the card TLC59xxx schedule, and then switch it on.
    inputs:
      name:
        name: Name
        description: What to call the schedule.
      lights:
        name: Lamps
        description: Each colour of each lamp is one channel, in this order.
      resume_after:
        name: Resume after
        description: >-
          A lamp that you change by hand is left alone for this long. With 0, it waits for
          the button Resume.
  reconfigure:
    title: Reconfigure the schedule
    description: Each lamp keeps its levels. A new lamp is dark until you give it some.
    inputs: $config_subentries.schedule.step.user.inputs
error:
  include:
    - $form_errors.member_twice
    - $form_errors.name_empty
    - $form_errors.not_a_number
    - $form_errors.out_of_range
  already_scheduled: >-
    {subject} is in another schedule already. A lamp can be in only one.
  no_members: Choose at least one lamp.
  not_a_member: >-
    {subject} is not a lamp of this bus. Choose a group's members one by one.
abort: $form_aborts
