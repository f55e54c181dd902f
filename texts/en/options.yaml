step:
  init:
    title: Bus options
    inputs:
      scan_interval:
        name: Poll interval
        description: >-
          How often to look for failed LEDs, and to mend chips that were reset.
      group_addresses:
        name: Use group addresses
        description: >-
          Sends one message where several chips get the same bytes. It uses only addresses
          at which nothing else answers.
      live_states:
        name: Live states in long fades
        description: >-
          A light in a fade of more than a minute reports what is showing, and is on until
          it is dark. Otherwise it reports the fade's target at once.
      reset_gpio:
        name: RESET on a GPIO line
        description: >-
          The line that the chips' RESET pins are wired to, if any. It is pulsed when the
          bus has been hung for 15 seconds, and by the action Reset bus. Pick a line, or
          type its name or number.
error:
  include:
    - $form_errors.line_busy
    - $form_errors.line_missing
    - $form_errors.not_a_number
    - $form_errors.out_of_range
    - $form_errors.permission_denied
abort: $form_aborts
