"""Compiling the searches. Each does so itself when it is first needed."""

from collections.abc import Iterable
from importlib import import_module

from solver.native.cache import ENGINES, is_compiled

SOLVING_ENGINES = ("search.general", "search.grid")
PLANNING_ENGINE = "phased.planning"
# The module that imports all of an engine's entries.
_MODULES = {
    "search.general": "schedule",
    "search.grid": "schedule",
    "enrollment": "search",
    "repair.grid": "search",
    "phased.planning": "loops",
    "school": "search.phases",
}


def compile_kernels() -> None:
    """Compile every search now, so that no later call has to. The result is kept on disk."""
    compile_engines(ENGINES)


def are_compiled(engines: Iterable[str] = SOLVING_ENGINES) -> bool:
    return all(map(is_compiled, engines))


def compile_engines(engines: Iterable[str] = SOLVING_ENGINES) -> None:
    """Compile them, or load them from the disk cache."""
    from solver.native.jit import compile_entries

    for engine in engines:
        import_module(f"solver.{engine}.{_MODULES[engine]}")
        compile_entries(engine)
