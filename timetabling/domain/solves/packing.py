"""Plain data as compressed JSON. Reading builds only the type that the caller names."""

import json
import zlib
from collections.abc import Callable, Mapping
from dataclasses import fields
from functools import cache
from types import NoneType, UnionType
from typing import Any, Union, get_args, get_origin, get_type_hints

Builder = Callable[[Any], Any]


def pack(value: object) -> bytes:
    return zlib.compress(json.dumps(value, default=_plain, separators=(",", ":")).encode(), 1)


def unpack(kind: Any, data: bytes | memoryview) -> Any:
    return _builder(kind)(json.loads(zlib.decompress(data)))


@cache
def _names(kind: Any) -> list[str]:
    return [field.name for field in fields(kind) if field.init]


def _plain(value: Any) -> object:
    if isinstance(value, frozenset):
        return sorted(value)
    parts = (getattr(value, name) for name in _names(value.__class__))
    # JSON's own objects would turn every key into text.
    return [list(part.items()) if type(part) is dict else part for part in parts]


def _as_is(value: Any) -> Any:
    return value


@cache
def _builder(kind: Any) -> Builder:
    if kind in (int, float, bool, str):
        return _as_is
    if origin := get_origin(kind):
        given = [_builder(part) for part in get_args(kind) if part not in (NoneType, ...)]
        return _container(origin, given)
    hints = get_type_hints(kind)
    is_tuple = hasattr(kind, "_fields")
    names = kind._fields if is_tuple else _names(kind)
    built = [(name, _builder(hints[name])) for name in names]
    if is_tuple and all(build is _as_is for _, build in built):
        return kind._make
    return lambda row: kind(**{n: build(v) for (n, build), v in zip(built, row, strict=True)})


def _container(origin: Any, parts: list[Builder]) -> Builder:
    first = parts[0]
    if origin in (UnionType, Union):
        return lambda value: None if value is None else first(value)
    if origin in (Mapping, dict):
        return lambda pairs: {first(key): parts[1](value) for key, value in pairs}
    if all(part is _as_is for part in parts):
        return origin
    if len(parts) > 1:
        return lambda row: tuple(build(value) for build, value in zip(parts, row, strict=True))
    return lambda values: origin(map(first, values))
