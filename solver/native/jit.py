"""Two decorators that compile a function once, for the types in its annotations."""

import inspect
from collections import defaultdict
from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
from numba import types

from solver.native.cache import ENGINES, cache_folder, mark_compiled

F = TypeVar("F", bound=Callable[..., Any])

_SCALARS = {int: types.int64, float: types.float64, bool: types.boolean}
# Kernels allocate nothing, so they need no reference counting.
_OPTIONS = {"error_model": "numpy", "_nrt": False, "no_cfunc_wrapper": True}
_entries: dict[str, list[Any]] = defaultdict(list)


def _argument_types(function: Callable[..., Any]) -> tuple[Any, ...]:
    hints = (p.annotation for p in inspect.signature(function).parameters.values())
    return tuple(
        _SCALARS.get(hint) or getattr(hint, "_numba_type_", None) or hint.__metadata__[0]
        for hint in hints
    )


def _fix_types(dispatcher: Any) -> Any:
    """Callers convert to the declared types, where Numba would compile a copy for each mix."""
    declared, resolve = _argument_types(dispatcher.py_func), dispatcher.get_call_template
    dispatcher.get_call_template = lambda _arguments, _keywords: resolve(declared, {})
    return dispatcher


def kernel(function: F) -> F:
    """A function that only other compiled functions call."""
    return cast(F, _fix_types(numba.njit(no_cpython_wrapper=True, **_OPTIONS)(function)))


def entry(function: F) -> F:
    """A function that Python calls. It releases the GIL and is cached on disk."""
    engine = next(name for name in ENGINES if function.__module__.startswith(f"solver.{name}."))
    usual, numba.config.CACHE_DIR = numba.config.CACHE_DIR, str(cache_folder(engine))
    try:
        dispatcher = numba.njit(nogil=True, cache=True, **_OPTIONS)(function)
    finally:
        numba.config.CACHE_DIR = usual
    _entries[engine].append(dispatcher)
    return cast(F, _fix_types(dispatcher))


def compile_entries(engine: str) -> None:
    """Compile an engine's imported entries, or load them from the cache."""
    for dispatcher in _entries[engine]:
        if not dispatcher.signatures:
            dispatcher.compile(_argument_types(dispatcher.py_func))
    mark_compiled(engine)
