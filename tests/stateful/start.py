"""Starts a Home Assistant of its own for one example."""

from contextlib import AsyncExitStack, asynccontextmanager, contextmanager
import logging
import random
from tempfile import TemporaryDirectory

from pytest_homeassistant_custom_component.common import (
    MockConfigEntry,
    async_test_home_assistant,
    mock_storage,
)

from homeassistant import loader
from homeassistant.setup import async_setup_component

from ..common import DOMAIN, Rig
from ..host.linux import Host
from .chain import ChainAdapter
from .clock import CoarseClock
from .harness import Harness
from .set_ups import set_up_of


@asynccontextmanager
async def start_harness(kind, extras=(), in_event=False, **options):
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
        clock = CoarseClock(hass)
        enter(clock.installed())
        config = {"input_boolean": {"supply": None}}
        for domain in ("homeassistant", "scene", "input_boolean"):
            await async_setup_component(hass, domain, config)
        rig = Rig(hass, host, clock, kind)
        set_up = set_up_of(kind)
        subentries = [*set_up.basic, *map(set_up.subentries.get, extras)]
        if set_up.data:
            await _start_chain(rig, set_up.data, subentries, options)
        else:
            rig.bus.add_chip("tlc59116", 0x62)
            await rig.start(*subentries, options=options)
        stack.push_async_callback(rig.unload)
        stack.callback(rig.adapter.free.set)
        harness = Harness(rig, storage, set_up, subentries, in_event)
        await harness.step(clock.advance(3))
        yield harness
    assert not exceptions


async def _start_chain(rig, data, subentries, options):
    rig.adapter = ChainAdapter(rig.host)
    rig.bus = rig.adapter.bus
    entry = MockConfigEntry(
        domain=DOMAIN,
        entry_id="bus",
        title="Chain",
        unique_id=data["bus"],
        data=data,
        options=options,
        subentries_data=subentries,
    )
    await rig.add(entry)


@contextmanager
def _logged_exceptions():
    """Collect the exceptions that the integration or Home Assistant only logs."""
    exceptions, handler = [], logging.Handler(logging.ERROR)
    handler.emit = lambda record: (
        record.exc_info and exceptions.append(record.exc_info[1])
    )
    logging.root.addHandler(handler)
    logging.disable(logging.WARNING)
    try:
        yield exceptions
    finally:
        logging.disable(logging.NOTSET)
        logging.root.removeHandler(handler)
