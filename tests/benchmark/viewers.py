"""Cards that watch, from another process, over real websockets on loopback."""

import asyncio
from contextlib import asynccontextmanager
from itertools import count
import sys

from aiohttp import ClientSession, web


@asynccontextmanager
async def serving(hass):
    """Run Home Assistant's websocket handler; yield its address and a token."""
    # Here, so that the watching process does not have to import Home Assistant.
    from homeassistant import auth  # noqa: PLC0415
    from homeassistant.components.http import KEY_HASS  # noqa: PLC0415
    from homeassistant.components.websocket_api import http  # noqa: PLC0415

    hass.auth = await auth.auth_manager_from_config(hass, [], [])
    user = await hass.auth.async_create_user("Owner")
    token = await hass.auth.async_create_refresh_token(user, "http://127.0.0.1/")
    app = web.Application()
    app[KEY_HASS] = hass
    app.router.add_get("/", http.WebsocketAPIView().get)
    await (runner := web.AppRunner(app)).setup()
    await web.TCPSite(runner, "127.0.0.1", 0).start()
    try:
        address = f"ws://127.0.0.1:{runner.addresses[0][1]}/"
        yield address, hass.auth.async_create_access_token(token)
    finally:
        await runner.cleanup()


@asynccontextmanager
async def watching(server, entity_id, viewers):
    """Have this many cards watch a light, and check that each is sent frames."""
    process = await asyncio.create_subprocess_exec(
        *(sys.executable, "-P", __file__, *server, entity_id, str(viewers)),
        stdout=asyncio.subprocess.PIPE,
    )
    try:
        for _ in range(viewers):
            assert await process.stdout.readline() == b"subscribed\n"
        yield
    finally:
        process.terminate()
        lines = (await process.communicate())[0].splitlines()
    assert len(set(lines)) == viewers


async def _watch(session, address, token, entity_id, name):
    async with session.ws_connect(address) as socket:
        await socket.send_json({"type": "auth", "access_token": token})
        ids = count(1)

        async def send(command, **fields):
            await socket.send_json({"id": next(ids), "type": command, **fields})

        async for text in socket:
            message = text.json()
            if message["type"] == "auth_ok":
                await send("tlc59xxx/subscribe", entity_id=entity_id)
            elif message.get("success") and message["id"] == 1:
                print("subscribed", flush=True)
            elif ack := message.get("event", {}).get("ack"):
                await send("tlc59xxx/acknowledge", **ack)
                print(name, flush=True)


async def _main(address, token, entity_id, viewers):
    async with ClientSession() as session:
        names = range(int(viewers))
        await asyncio.gather(
            *(_watch(session, address, token, entity_id, name) for name in names)
        )


if __name__ == "__main__":
    asyncio.run(_main(*sys.argv[1:]))
