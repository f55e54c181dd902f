"""Compares Home Assistant's states and the simulated outputs with the model."""

from .layout import is_master
from .light import OFF, ON, Span
from .set_ups import CEILING, LED_CURRENT, PCA, R_EXT

STEPS = 2 / 256
"""By how much an output may be off, from rounding its lamp's level and its factors."""
TWELVE_BIT_STEPS = 2 / 4096
LIVE_STATE_AGE = 20


def is_blinking(chip):
    return getattr(chip, "blinking", False)


def milliamps(chip):
    return chip.milliamps(R_EXT) if chip.regulates else LED_CURRENT


def lit_levels(chip):
    """Return a chip's outputs as they are while its blinker is lit."""
    levels = chip.outputs
    if is_blinking(chip) and not chip.asleep:
        for number in range(chip.size):
            if chip.ldr(number) == 3:
                levels[number] = chip.registers[2 + number] / 256
    return levels


def draw(chips):
    return sum(sum(lit_levels(chip)) * milliamps(chip) for chip in chips)


def check_states(model, states):
    """Check each state, and take from it what the model had left open."""
    layout, live = model.layout, model.live
    for key in layout.lamps.keys() - model.absent:
        _check_lamp(model, key, states.get(key), live)
    model.follow_members()
    for key, (members, has_level) in layout.groups.items():
        state = states.get(key)
        present = [states.get(m) for m in members if m not in model.absent]
        lit = [member for member in present if member.state == "on"]
        expected = "on" if lit else "off" if present else "unavailable"
        assert (state.state if state else "unavailable") == expected, key
        if lit:
            _check_and_keep(model, key, effect=state.attributes["effect"])
        if lit and has_level:
            _check_brightness(model, key, state, live)
        elif lit and not live and layout.dims(key):
            mean = sum(member.attributes["brightness"] for member in lit) / len(lit)
            assert abs(state.attributes["brightness"] - mean) <= 0.5, key
        elif present and is_master(key) and not live:
            number = states.get(f"{key.replace('light', 'number')}_level")
            _check_and_keep(model, key, brightness=int(number.state))


def check_outputs(model, chips, unverified):
    """Check the lamps that are available, except on the chips that are `unverified`."""
    layout = model.layout
    levels = {key: model.level(key) for key in layout.lamps}
    shares = {key: model.shares(key) for key in layout.lamps}
    factor = _limit_factor(model, levels, shares, chips, unverified)
    shown = {address: chip.outputs for address, chip in chips.items()}
    for key in layout.lamps.keys() - model.absent:
        lamp, own = layout.lamps[key], levels[key]
        is_exact = model.as_found.isdisjoint([key, *layout.levels_over(key)])
        lit = [
            abs(lamp.inverted - shown[chip][number]) for chip, number in lamp.outputs
        ]
        if not any(lit) and model.blinks(key):
            continue
        may_be_dark = {*unverified, *(() if factor.low else layout.fed)}
        if layout.chips_of(key).isdisjoint(may_be_dark):
            assert any(lit) or not own.low, f"{key} is dark"
        for (address, _), share, level in zip(
            lamp.outputs, shares[key], lit, strict=True
        ):
            if address in unverified or (not level and model.blinks(key)):
                continue
            low, high, slack = own.low * share.low, own.high * share.high, STEPS
            if address in layout.fed and factor.low < 1:
                low, high, slack = low * factor.low, high * factor.high, 2 * STEPS
            elif is_exact and layout.chips_of(key) == {PCA}:
                slack = TWELVE_BIT_STEPS
            message = f"{key} shows {level:.4f}, not {low:.4f} to {high:.4f}"
            assert Span(low, high).holds(level, slack), message
            assert level or not low or share.low < 1, message
            assert high or not level, message


def _limit_factor(model, levels, shares, chips, unverified):
    """Return the one factor by which the supply's lamps are dimmed."""
    layout = model.layout
    if not layout.limit:
        return Span(1, 1)
    least = most = 0
    known = True
    for key, lamp in layout.lamps.items():
        for (address, _), share in zip(lamp.outputs, shares[key], strict=True):
            if address not in layout.fed:
                continue
            # A fade in a dark phase makes no frame, so the factor waits for the next.
            is_unseen = model.blinks(key) and model.fades(key)
            if key in model.absent or address in unverified or is_unseen:
                known, most = False, most + CEILING
            elif levels[key].high:
                current = milliamps(chips[address])
                least += max(levels[key].low * share.low - STEPS, 0) * current
                most += (levels[key].high * share.high + STEPS) * current
    if most <= layout.limit:
        return Span(1, 1)
    if not known:
        return Span(0, 1)
    return Span(0.95 * layout.limit / most, min(1, layout.limit / (least or 1e-9)))


def _check_lamp(model, key, state, live):
    target = state.attributes.get("target_brightness")
    on = state.state == "on" if target is None else target > 0
    _check_and_keep(model, key, on=on)
    if state.state == "on":
        _check_and_keep(model, key, effect=state.attributes["effect"])
        _check_brightness(model, key, state, live)
        if model.layout.has_color(key):
            _check_color(model, key, state.attributes["rgb_color"])
    else:
        _check_and_keep(model, key, effect="off")
        assert not (live and _surely_in_long_fade(model, key)), f"{key} is not live"


def _check_color(model, key, color):
    light = model.lights[key]
    if model.live and (model.now < light.color_fade_ends or light.on == OFF):
        return  # it may be the colour that is showing
    assert not light.color or color in light.color, f"{key} says {color}: {light}"
    model.lights[key] = light._replace(color=frozenset([color]))


def _check_brightness(model, key, state, live):
    brightness = state.attributes.get("brightness") or 255
    if (target := state.attributes.get("target_brightness")) is None:
        assert not _surely_in_long_fade(model, key), f"{key} has lost its long fade"
        _check_and_keep(model, key, brightness=brightness)
        return
    group = model.layout.groups.get(key)
    lights = [model.lights[k] for k in (key, *(group.members if group else ()))]
    since = model.now - 1e-6
    assert any(
        each.fade_at(since) or since < each.color_fade_ends for each in lights
    ), f"{key} says it fades"
    if target:
        _check_and_keep(model, key, brightness=target)
    light = model.lights[key]
    recent = light.showing(model.now) | light.showing(model.now - LIVE_STATE_AGE)
    if not _surely_in_long_fade(model, key):
        recent |= light.brightness  # the long fade may be its members' or its colour's
    assert recent.holds(brightness, 1) if live else brightness == target, key


def _surely_in_long_fade(model, key):
    light = model.lights[key]
    if not ((fade := light.fade_at(model.now + 1e-6)) and fade.is_long):
        return False
    return fade.origin.high < light.target.low or fade.origin.low > light.target.high


def _check_and_keep(model, key, on=None, brightness=None, effect=None):
    """Check a reported value against those that are allowed, and keep only it."""
    light = model.lights[key]
    if on is not None:
        assert on in light.on, f"{key} says {'on' if on else 'off'}: {light}"
        light = light._replace(on=ON if on else OFF)
    if brightness is not None:
        assert light.brightness.holds(brightness), f"{key} says {brightness}: {light}"
        light = light._replace(brightness=Span(brightness, brightness))
    if effect is not None:
        assert effect in light.effect, f"{key} says {effect}: {light}"
        light = light._replace(effect=frozenset([effect]))
    model.lights[key] = light
