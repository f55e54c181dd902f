"""Which of an action's requests reaches which lamp, by the manual's rules."""

from typing import NamedTuple

from .layout import is_master


class Request(NamedTuple):
    """What a turn_on or a turn_off asks. The model makes a span of the brightness."""

    on: bool = True
    brightness: object = None
    transition: float = 0
    effect: str | None = None
    rgb_color: tuple | None = None
    brightness_step: int | None = None
    brightness_step_pct: int | None = None

    @property
    def is_step(self):
        return bool(self.brightness_step or self.brightness_step_pct)

    def after(self, earlier):
        """Return this request, with what only an earlier turn_on names."""
        if not (self.on and earlier and earlier.on):
            return self
        return self._replace(
            brightness=self.brightness or earlier.brightness,
            effect=self.effect or earlier.effect,
            rgb_color=self.rgb_color or earlier.rgb_color,
        )


def resolve(layout, requests, fit, *, scene):
    """Return each lamp's request, and in order those of the dimmers that take a level.

    `fit` gives what a request comes to for one light.
    """
    levels, serving = _sort_dimmers(layout, requests, scene)
    levels = {key: r for key in levels if (r := fit(key, requests[key])).on}
    lamps, turned_off_by = {}, {key: [] for key in layout.lamps}
    groups = [key for key in requests if key in layout.groups and key not in levels]
    for key in sorted(groups, key=lambda key: -len(layout.lamps_of(key))):
        members, asked = set(layout.lamps_of(key)), requests[key]
        steps_each = key in serving and asked.is_step  # a level is no brightness
        for member in serving.get(key, members):
            request = fit(member if steps_each else key, asked)
            if request.effect != "off":  # a group runs its effect itself
                request = request._replace(effect=None)
            if not (request.on or steps_each):
                turned_off_by[member].append(members)
            elif not all(members <= others for others in turned_off_by[member]):
                continue
            lamps[member] = request.after(lamps.get(member))
    for key in requests.keys() & layout.lamps:
        lamps[key] = fit(key, requests[key]).after(lamps.get(key))
    return lamps, levels


def _sort_dimmers(layout, requests, scene):
    """Return the dimmers that take a level, and the members that each other sets."""
    dimmers = [key for key in requests if layout.is_dimmer(key) and requests[key].on]
    dimmers.sort(key=lambda key: (is_master(key), -len(layout.lamps_of(key))))
    levels, serving = [], {}
    for key in dimmers:
        alike = [
            other
            for other, request in requests.items()
            if request == requests[key] and not scene
            if other in levels or other in serving or other not in dimmers
        ]
        members = set(layout.lamps_of(key))
        if all(members.isdisjoint(layout.lamps_of(other)) for other in alike):
            levels.append(key)
        else:  # no lamp is dimmed twice
            dimmed = (layout.lamps_of(other) for other in alike if other in levels)
            serving[key] = members.difference(*dimmed)
    return levels, serving
