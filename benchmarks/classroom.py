"""Thirty visitors on one server, each editing every five seconds: `python benchmarks/classroom.py`.

The visitors speak Bokeh's websocket protocol on loopback, since thirty browsers would measure only the
machine that runs them. The class meets twice, to show whether the second leaves more memory behind.
"""

import asyncio
import json
import re
import sys
import time
from pathlib import Path

import numpy as np
import psutil
from tornado.httpclient import AsyncHTTPClient
from tornado.websocket import websocket_connect

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))

from driving import serving

import pogoviz as pv

VISITORS, SECONDS, PAUSE, DRAG_MOVES = 30, 60, 5, 3


def objects(tree):
    if isinstance(tree, dict):
        if tree.get("type") == "object":
            yield tree
        tree = list(tree.values())
    if isinstance(tree, list):
        for branch in tree:
            yield from objects(branch)


class Visitor:
    async def join(self, url):
        page = await AsyncHTTPClient().fetch(url)
        token = re.search(r'"token":"([^"]+)"', page.body.decode())[1]
        self.socket = await websocket_connect(url.replace("http", "ws") + "ws", subprotocols=["bokeh", token])
        self.socket.protocol.set_nodelay(True)  # As browsers do.
        self.cells, self.changed = {}, asyncio.Event()
        await self.receive()  # The server's greeting.
        await asyncio.sleep(0.5)  # A browser would be reading its scripts.
        await self.send("PULL-DOC-REQ", {})
        while "doc" not in (content := await self.receive()):
            pass
        models = list(objects(content["doc"]))

        def component(name):
            return next(m["id"] for m in models if m.get("attributes", {}).get("class_name") == name)

        self.editor = component("Editor")
        cells = next(m for m in models if m.get("attributes", {}).get("name") == "cells")
        self.source = cells["attributes"]["data_source"]["id"]
        await self.event("document_ready", [])
        await self.tell(component("Browser"), type="drawn", webgl=True)
        self.listener = asyncio.create_task(self.listen())

    async def send(self, kind, content):
        for part in ({"msgid": str(time.monotonic_ns()), "msgtype": kind}, {}, content):
            await self.socket.write_message(json.dumps(part))

    async def receive(self):
        frame = await self.socket.read_message()
        if frame is None:
            raise ConnectionError("the server closed the connection")
        return json.loads(frame) if isinstance(frame, str) else {}

    async def event(self, name, entries):
        data = {"type": "event", "name": name, "values": {"type": "map", "entries": entries}}
        await self.send(
            "PATCH-DOC", {"events": [{"kind": "MessageSent", "msg_type": "bokeh_event", "msg_data": data}]}
        )

    async def tell(self, model, **message):
        await self.event(
            "data_event", [["model", {"id": model}], ["data", {"type": "map", "entries": [*message.items()]}]]
        )

    async def listen(self):
        while True:
            for event in (await self.receive()).get("events", []):
                if event["kind"] == "ColumnDataChanged" and event["model"]["id"] == self.source:
                    self.cells = {**self.cells, **dict(event["data"]["entries"])}
                    self.changed.set()

    async def answered(self, **message):
        self.changed.clear()
        began = time.perf_counter()
        await self.tell(self.editor, key=4, **message)
        await asyncio.wait_for(self.changed.wait(), 30)
        return time.perf_counter() - began

    async def work(self, seed, log):
        rng, began = np.random.default_rng(seed), time.perf_counter()
        phase = rng.uniform(0, PAUSE)
        for number in range(SECONDS // PAUSE):
            await asyncio.sleep(max(0, began + phase + number * PAUSE - time.perf_counter()))
            for x, y in rng.uniform(-0.4, 0.4, (DRAG_MOVES, 2)).tolist():
                log["preview"].append(await self.answered(type="drag", x=x, y=y))
            log["solve"].append(await self.answered(type="move", x=x, y=y, number=number + 1))
            log["seen"].append((x, y, self.cells))

    def leave(self):
        self.listener.cancel()
        self.socket.close()


def is_own_result(x, y, cells):
    five = pv.paper_case(5)
    expected = pv.solve(five.replace(points=[*five.points[:4], (x, y)]), "mixed").cells
    return all(abs(max(xs) - cell[:, 0].max()) < 1e-4 for xs, cell in zip(cells["xs"], expected, strict=True))


async def hold_class(server, megabytes):
    visitors, log = [Visitor() for _ in range(VISITORS)], {"preview": [], "solve": [], "seen": []}
    for visitor in visitors:
        await visitor.join(server.url)
    await asyncio.gather(*(visitor.work(seed, log) for seed, visitor in enumerate(visitors)))
    during = megabytes()
    for visitor in visitors:
        visitor.leave()
    await asyncio.sleep(40)
    own = sum(is_own_result(*seen) for seen in log["seen"])
    print(
        f"| {own} of {len(log['seen'])} | {1e3 * np.percentile(log['preview'], 95):.0f} ms "
        f"| {1e3 * np.percentile(log['solve'], 95):.0f} ms | {server.output.count('Traceback')} "
        f"| {during:.0f} MB | {megabytes():.0f} MB |",
        flush=True,
    )


async def main():
    with serving("pogoviz", "serve", "--classroom", "localhost", "--address", "127.0.0.1") as server:

        def megabytes():
            return psutil.Process(server.process.pid).memory_info().rss / 1e6

        first = Visitor()
        await first.join(server.url)
        await first.answered(type="move", x=0.1, y=0.1, number=1)
        first.leave()
        print(f"Memory after one visitor: {megabytes():.0f} MB\n")
        print(
            "| own results | preview p95 | solve p95 | errors | memory in class | 40 s after |\n"
            + "|---:" * 6
            + "|"
        )
        for _ in range(2):
            await hold_class(server, megabytes)


if __name__ == "__main__":
    asyncio.run(main())
