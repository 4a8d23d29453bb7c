"""Waitress in one process, set up for many short requests."""

import gc
import socket
import sys
from collections.abc import Callable
from contextlib import suppress

from django.conf import settings
from django.urls import reverse
from waitress import create_server
from waitress.channel import HTTPChannel

from timetabling.serving import apart
from timetabling.serving.loop import Loop

THREADS = 8
CONNECTIONS = 1000
IDLE_SECONDS = 30
# A page waits this long for the interpreter each time that a planner's long request has it.
SWITCH_SECONDS = 0.001


class _Channel(HTTPChannel):
    def writable(self) -> bool:
        """While a thread sends its own response, Waitress's main loop would spin beside it."""
        in_hand = self.requests and self.total_outbufs_len < self.adj.outbuf_high_watermark
        return self.will_close if in_hand else super().writable()


def prepare_server(listener: socket.socket, host_name: str) -> Callable[[], None]:
    """Load the application, and return the function that serves it for ever."""
    from timetabling.wsgi import application

    settings.ALLOWED_HOSTS.append(host_name)
    reverse("timetables")  # imports every view now, and not while visitors wait
    gc.freeze()
    sys.setswitchinterval(SWITCH_SECONDS)
    apart.allowed.set()
    _allow_open_files(4 * CONNECTIONS)
    server = create_server(
        application,
        sockets=[listener],
        threads=THREADS,
        connection_limit=CONNECTIONS,
        channel_timeout=IDLE_SECONDS,
        # Above our own limit, so that a file a little too large gets our explanation.
        max_request_body_size=2 * settings.MAX_UPLOAD_BYTES,
        clear_untrusted_proxy_headers=False,  # the settings say which of them are believed
    )
    server.channel_class = _Channel
    return Loop(server).run


def _allow_open_files(count: int) -> None:
    with suppress(ImportError, ValueError):  # Windows, and a hard limit that is lower
        import resource

        soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
        resource.setrlimit(resource.RLIMIT_NOFILE, (max(soft, count), hard))
