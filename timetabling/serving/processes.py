"""Several processes that answer on one socket, since a Python process uses only one core."""

import logging
import os
import shutil
import socket
import tempfile
import threading
from functools import partial
from multiprocessing.connection import Connection, wait
from multiprocessing.process import BaseProcess
from pathlib import Path

from timetabling.serving.children import start_child
from timetabling.serving.server import prepare_server
from timetabling.serving.store import store

STORE = "pages.sqlite3"

logger = logging.getLogger(__name__)


class WebProcesses:
    """This process is one of them."""

    def __init__(self, listener: socket.socket, host_name: str) -> None:
        self._address = listener, host_name
        self._children: list[tuple[BaseProcess, Connection]] = []
        self._folder = ""

    def start(self, count: int) -> None:
        """Return once all are answering."""
        if count > 1:
            self._folder = tempfile.mkdtemp(prefix="termplan-pages-")
            store.open(Path(self._folder, STORE))
        for _ in range(count - 1):
            self._children.append(self._start_child())
        serve = prepare_server(*self._address)
        for _process, ready in self._children:
            wait([ready])
        threading.Thread(target=serve, daemon=True).start()

    def revive(self) -> None:
        for index, (process, _ready) in enumerate(self._children):
            if not process.is_alive():
                logger.error("A web process stopped unexpectedly. Starting another.")
                self._children[index] = self._start_child()

    def stop(self) -> None:
        for process, _ready in self._children:
            process.kill()
            process.join()
        if self._folder:
            shutil.rmtree(self._folder, ignore_errors=True)

    def _start_child(self) -> tuple[BaseProcess, Connection]:
        tidy = partial(shutil.rmtree, self._folder, ignore_errors=True)
        return start_child(_serve, *self._address, Path(self._folder, STORE), tidy=tidy)


def _is_ours(file: Path) -> bool:
    """The system may have tidied the folder away, and somebody else have made it again."""
    return file.exists() and (os.name == "nt" or file.parent.lstat().st_uid == os.getuid())


def _serve(ready: Connection, listener: socket.socket, host_name: str, file: Path) -> None:
    if _is_ours(file):
        store.open(file)
    serve = prepare_server(listener, host_name)
    ready.close()
    serve()
