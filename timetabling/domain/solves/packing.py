"""Plain data as compressed JSON. Reading builds only the type that the caller names."""

import json
import zlib
from collections.abc import Callable, Mapping
from dataclasses import fields, is_dataclass
from functools import cache
from types import NoneType, UnionType
from typing import Any, TypeVar, Union, get_args, get_origin, get_type_hints

Value = TypeVar("Value")
Builder = Callable[[Any], Any]


def pack(value: object) -> bytes:
    return zlib.compress(json.dumps(value, default=_plain, separators=(",", ":")).encode(), 1)


def unpack(kind: type[Value], data: bytes | memoryview) -> Value:
    value: Value = _builder(kind)(json.loads(zlib.decompress(data)))  # type: ignore[arg-type]
    return value


@cache
def _names(kind: Any) -> list[str]:
    return [field.name for field in fields(kind) if field.init]


def _plain(value: Any) -> object:
    if isinstance(value, frozenset):
        return sorted(value)
    parts = (getattr(value, name) for name in _names(type(value)))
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
    names = _names(kind) if is_dataclass(kind) else kind._fields
    built = [(name, _builder(hints[name])) for name in names]
    if not is_dataclass(kind) and all(build is _as_is for _, build in built):
        return kind._make  # type: ignore[no-any-return]
    return lambda row: kind(**{n: build(v) for (n, build), v in zip(built, row, strict=True)})


def _container(origin: Any, parts: list[Builder]) -> Builder:
    first = parts[0]
    if origin in (UnionType, Union):
        return lambda value: None if value is None else first(value)
    if origin in (Mapping, dict):
        return lambda pairs: {first(key): parts[1](value) for key, value in pairs}
    if all(part is _as_is for part in parts):
        return origin  # type: ignore[no-any-return]
    if len(parts) > 1:
        return lambda row: tuple(build(value) for build, value in zip(parts, row, strict=True))
    return lambda values: origin(map(first, values))
