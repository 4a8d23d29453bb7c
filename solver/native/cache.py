"""Where compiled kernels are kept.

Numba notices an edit to a cached function's own file, but not to what it calls, and
site-packages may be read-only. So the folder is the user's, and is named after all the source.
"""

import hashlib
import os
import re
import sys
import tempfile
from functools import cache
from importlib.metadata import version
from pathlib import Path

# The packages that hold kernels. A kernel calls only its own package's, those of `native`, and
# those of a package that it borrows from.
ENGINES = (
    "search.general",
    "search.grid",
    "enrollment",
    "repair.grid",
    "phased.planning",
    "school",
)
BORROWED = {"repair.grid": ("search.grid",)}
_SOLVER = Path(__file__).resolve().parents[1]
_MARKER = "complete"


@cache
def cache_folder(engine: str) -> Path:
    digest = hashlib.sha256(f"{sys.version} {version('numba')} {_SOLVER}".encode())
    for folder in ("native", *BORROWED.get(engine, ()), engine):
        for path in sorted(_SOLVER.joinpath(*folder.split(".")).rglob("*.py")):
            source = path.read_bytes()
            if folder == "native" or re.search(rb"solver\.native\.(jit|block)", source):
                digest.update(source)
    return _writable_root() / f"{engine}-{digest.hexdigest()[:16]}"


def is_compiled(engine: str) -> bool:
    return (cache_folder(engine) / _MARKER).exists()


def mark_compiled(engine: str) -> None:
    cache_folder(engine).mkdir(exist_ok=True)
    (cache_folder(engine) / _MARKER).touch()


@cache
def _writable_root() -> Path:
    user_cache = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")
    root = Path(os.environ.get("TERMPLAN_CACHE_DIR") or Path(user_cache, "termplan"))
    try:
        root.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=root).close()
    except OSError:
        # Not a fixed name in the shared temporary folder: the cache is code that gets run.
        return Path(tempfile.mkdtemp(prefix="termplan-"))
    return root
