"""What the code offers now, in the form of the listings beside this file.

    .venv/bin/python -m tests.surface.present

A line is a name, a colon and words. In a call or a command, the words before * are taken in that
order, those after it by name, and one without = is required. Any other line is a set.
"""

import inspect
import os
import re
from dataclasses import fields, is_dataclass
from enum import Enum
from importlib import import_module
from pathlib import Path
from typing import get_args

import click
import django

from solver.rules import KINDS
from tests.access.walking import routes as all_routes
from timetabling.cli import main

ROOT = Path(__file__).resolve().parents[2]
PACKAGES = ("solver", "solver.enrollment", "solver.repair", "solver.capacity")


def library():
    for package in map(import_module, PACKAGES):
        for name in package.__all__:
            yield from describe(f"{package.__name__}.{name}", getattr(package, name))
    yield "kinds of rule", list(KINDS)


def describe(name, thing):
    if isinstance(thing, tuple):
        yield name, list(thing)
    elif inspect.isfunction(thing):
        yield f"{name}()", _parameters(thing)
    elif not inspect.isclass(thing):
        yield name, [member.__name__ for member in get_args(thing)]
    elif issubclass(thing, Enum):
        yield name, [f"{member.name}={_word(member.value)}" for member in thing]
    elif issubclass(thing, Exception):
        yield name, [*(base.__name__ for base in thing.__mro__[1:-2]), *vars(thing(""))]
    else:
        yield f"{name}()", _parameters(thing)
        yield name, _attributes(thing)
        for method, function in vars(thing).items():
            if inspect.isfunction(function) and not method.startswith("_"):
                yield f"{name}.{method}()", _parameters(function)[1:]


def _parameters(function):
    by_order, by_name = [], []
    for name, parameter in inspect.signature(function).parameters.items():
        if not name.startswith("_"):
            default = "" if parameter.default is parameter.empty else f"={_word(parameter.default)}"
            named = parameter.kind is parameter.KEYWORD_ONLY
            (by_name if named else by_order).append(name + default)
    return [*by_order, "*", *by_name]


def _attributes(kind):
    """A program may unpack a named tuple, so its length counts too."""
    stored = [field.name for field in fields(kind)] if is_dataclass(kind) else kind._fields
    derived = [name for name, member in vars(kind).items() if isinstance(member, property)]
    length = [] if is_dataclass(kind) else [f"len={len(stored)}"]
    return [name for name in (*stored, *derived, *length) if not name.startswith("_")]


def _word(value):
    return "..." if is_dataclass(value) else repr(value).replace(", ", ",").replace(" ", "_")


def commands():
    context = click.Context(main)
    for name in main.list_commands(context):
        arguments, flags, choices = [], [], {}
        for parameter in main.get_command(context, name).params:
            flag = parameter.opts[0]
            if isinstance(parameter, click.Argument):
                flag = flag.upper()
                arguments.append(flag if parameter.required else f"{flag}=")
            else:
                default = parameter.default if type(parameter.default) in (int, float, str) else ""
                flags.append(flag if parameter.required else f"{flag}={default}")
            if isinstance(parameter.type, click.Choice):
                choices[f"termplan {name} {flag}"] = list(parameter.type.choices)
        yield f"termplan {name}", [*arguments, "*", *flags]
        yield from choices.items()


def routes():
    methods = {}
    for name, _, offered in all_routes():
        methods.setdefault(f"/{name}", []).extend(method.upper() for method in offered)
    return sorted(methods.items())


def settings():
    sources = (path for name in ("solver", "timetabling") for path in (ROOT / name).rglob("*.py"))
    text = "".join(path.read_text() for path in sources)
    yield "variables", sorted(set(re.findall(r'"(TERMPLAN_\w+|[A-Z]+_URL)"', text)))


PARTS = (library, commands, routes, settings)

if __name__ == "__main__":
    os.environ["DJANGO_SETTINGS_MODULE"] = "tests.settings"
    django.setup()
    for part in PARTS:
        print(f"# {part.__name__}.txt")
        for name, words in part():
            print(f"{name}:", *words)
