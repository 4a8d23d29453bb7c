"""Requests at a fixed rate. A request's time counts from when it was due, sent or not."""

import asyncio
import gzip
import re
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field

CONNECTIONS = 64
PATIENCE = 30  # seconds, after which a request is an error
READ_EVERY = 20  # so many responses are unpacked, to see that they are whole
LENGTH = re.compile(rb"\r\ncontent-length: (\d+)", re.IGNORECASE)


@dataclass
class Tally:
    waits: list[float] = field(default_factory=list)  # in the order in which they were due
    errors: int = 0
    received: int = 0
    seconds: float = 0


def request_for(path: str, cookie: str) -> bytes:
    """Without a validator, so that every response is a full one."""
    lines = [f"GET {path} HTTP/1.1", "Host: 127.0.0.1", "Accept-Encoding: gzip"]
    return "\r\n".join([*lines, *([f"Cookie: {cookie}"] if cookie else []), "", ""]).encode()


async def offer(
    port: int, requests: Iterator[bytes], rate: float | None, goes_on: Callable[[float], bool]
) -> Tally:
    """Send while `goes_on(seconds)`. Without a rate, send as fast as the answers come."""
    tally, due = Tally(), asyncio.Queue[tuple[int, float, bytes]](0 if rate else 1)
    senders = [asyncio.create_task(_send(port, due, tally)) for _ in range(CONNECTIONS)]
    begun = time.monotonic()
    for index, request in enumerate(requests):
        moment = begun + index / rate if rate else time.monotonic()
        if not goes_on(moment - begun):
            break
        if (early := moment - time.monotonic()) > 0:
            await asyncio.sleep(early)
        tally.waits.append(PATIENCE)
        await due.put((index, moment, request))
    await due.join()
    tally.seconds = time.monotonic() - begun
    for sender in senders:
        sender.cancel()
    return tally


async def _send(port: int, due: asyncio.Queue[tuple[int, float, bytes]], tally: Tally) -> None:
    writer = None
    try:
        while True:
            index, moment, request = await due.get()
            try:
                async with asyncio.timeout_at(moment + PATIENCE):
                    if writer is None:
                        reader, writer = await asyncio.open_connection("127.0.0.1", port)
                    writer.write(request)
                    head = await reader.readuntil(b"\r\n\r\n")
                    body = await reader.readexactly(int(LENGTH.findall(head)[0]))
                tally.waits[index] = time.monotonic() - moment
                tally.received += len(head) + len(body)
                tally.errors += head[9:12] != b"200" or not (
                    index % READ_EVERY or _whole(head, body)
                )
            except (OSError, EOFError, IndexError):
                tally.errors += 1
                if writer:
                    writer.close()
                writer = None
            due.task_done()
    finally:
        if writer:
            writer.close()


def _whole(head: bytes, body: bytes) -> bool:
    text = gzip.decompress(body) if b"Content-Encoding: gzip" in head else body
    return text.rstrip().endswith((b"</html>", b"END:VCALENDAR"))
