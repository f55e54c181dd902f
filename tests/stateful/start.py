"""Starts a Home Assistant of its own for one example."""

from contextlib import AsyncExitStack, asynccontextmanager, contextmanager
import logging
import random
from tempfile import TemporaryDirectory

from pytest_homeassistant_custom_component.common import (
    async_test_home_assistant,
    mock_storage,
)

from homeassistant import loader
from homeassistant.setup import async_setup_component

from ..clock import Clock
from ..common import Rig
from ..host.linux import Host
from .harness import Harness
from .layout import BASIC, SUBENTRIES


@asynccontextmanager
async def start_harness(kind, extras=(), **options):
    """Yield a harness with the basic subentries and some more."""
    async with AsyncExitStack() as stack:
        enter = stack.enter_context
        stack.callback(random.setstate, random.getstate())
        random.seed(0)  # Home Assistant spreads its polls and retries at random
        exceptions = enter(_logged_exceptions())
        host = enter(Host(enter(TemporaryDirectory())).installed())
        storage = enter(mock_storage())
        hass = await stack.enter_async_context(async_test_home_assistant())
        stack.push_async_callback(hass.async_stop, force=True)
        hass.data.pop(loader.DATA_CUSTOM_COMPONENTS)
        clock = Clock(hass)
        enter(clock.installed())
        config = {"input_boolean": {"supply": None}}
        for domain in ("homeassistant", "scene", "input_boolean"):
            await async_setup_component(hass, domain, config)
        rig = Rig(hass, host, clock, kind)
        subentries = [*BASIC, *(SUBENTRIES[key] for key in extras)]
        rig.bus.add_chip("tlc59116", 0x62)
        await rig.start(*subentries, options=options)
        stack.push_async_callback(rig.unload)
        stack.callback(rig.adapter.free.set)
        harness = Harness(rig, storage, subentries)
        await harness.step(clock.advance(3))
        yield harness
    assert not exceptions


@contextmanager
def _logged_exceptions():
    """Collect the exceptions that the integration or Home Assistant only logs."""
    exceptions, handler = [], logging.Handler(logging.ERROR)
    handler.emit = lambda record: (
        record.exc_info and exceptions.append(record.exc_info[1])
    )
    logging.root.addHandler(handler)
    try:
        yield exceptions
    finally:
        logging.root.removeHandler(handler)
