rainbow:
  alias: Rainbow
  sequence:
    - action: light.turn_on
      target: {entity_id: light.shelves}
      data: {brightness_pct: 100, effect: "off"}
    - repeat:
        count: 5
        sequence:
          - action: light.turn_on
            target: {entity_id: "light.shelf_{{ repeat.index }}"}
            data: {hs_color: ["{{ 140 + repeat.index * 42 }}", 90], effect: colorloop}
