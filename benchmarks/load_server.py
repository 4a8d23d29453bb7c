"""A `termplan serve` of the benchmark's own, and what its web processes use. It needs Linux."""

import base64
import json
import os
import re
import subprocess
import sys
from pathlib import Path
from typing import Any
from urllib.request import ProxyHandler, Request, build_opener

TERMPLAN = Path(sys.executable).with_name("termplan")
BOUNDARY = "termplan-benchmark"


class Server:
    def __init__(self, data_dir: Path) -> None:
        command = [TERMPLAN, "serve", "--port=0", f"--data-dir={data_dir}"]
        self._process = subprocess.Popen(command, stdout=subprocess.PIPE, text=True)

    def wait_until_ready(self, password: str) -> None:
        lines = self._process.stdout or ()
        self.port = int(next(m for x in lines if (m := re.search(r"running at .*:(\d+)/", x)))[1])
        pid = self._process.pid
        children = Path(f"/proc/{pid}/task/{pid}/children").read_text().split()
        self.web = [pid, *(c for c in children if b"spawn_main" in _read(c, "cmdline"))]
        self._authorization = "Basic " + base64.b64encode(f"admin:{password}".encode()).decode()
        self._authorization = "Token " + self.api("token/", {})["token"]

    def stop(self) -> None:
        self._process.terminate()
        self._process.wait()

    def cpu_seconds(self) -> float:
        fields = [_read(pid, "stat").rpartition(b")")[2].split() for pid in self.web]
        return sum(int(one[11]) + int(one[12]) for one in fields) / os.sysconf("SC_CLK_TCK")

    def megabytes(self) -> list[int]:
        return [int(re.findall(rb"VmRSS:\s*(\d+)", _read(p, "status"))[0]) >> 10 for p in self.web]

    def api(self, path: str, body: dict[str, Any] | None = None) -> Any:
        return self._ask(path, None if body is None else json.dumps(body).encode())

    def upload(self, file: Path) -> Any:
        part = f'Content-Disposition: form-data; name="files"; filename="{file.name}"'
        opening, closing = f"--{BOUNDARY}\r\n{part}\r\n\r\n", f"\r\n--{BOUNDARY}--\r\n"
        data = opening.encode() + file.read_bytes() + closing.encode()
        return self._ask("terms/", data, f"multipart/form-data; boundary={BOUNDARY}")

    def _ask(self, path: str, data: bytes | None, kind: str = "application/json") -> Any:
        headers = {"Authorization": self._authorization, "Content-Type": kind}
        request = Request(f"http://127.0.0.1:{self.port}/api/{path}", data, headers)
        with build_opener(ProxyHandler({})).open(request) as response:
            return json.load(response)


def _read(pid: int | str, name: str) -> bytes:
    return Path(f"/proc/{pid}/{name}").read_bytes()
