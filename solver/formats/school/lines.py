"""Statements: a word, its values, and `option=value` pairs. Values may be JSON strings."""

import json
import re
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from solver.errors import InputError
from solver.formats.text import numbered_lines
from solver.model.time import DAY_NAMES

VERSION = 1
SCHOOL, TIMETABLE = "Termplan school", "Termplan school timetable"
_HEADER = re.compile(r"(?i)termplan\s+school(\s+timetable)?(?:\s+(\S+))?")
_TOKEN = re.compile(r'\s*(?:([A-Za-z]+)=)?("(?:[^"\\]|\\.)*"|[^\s"=]+)(?=\s|$)')


@dataclass
class Line:
    number: int
    word: str
    values: list[str]
    options: dict[str, list[str]]

    def fail(self, cause: str, remedy: str) -> InputError:
        return InputError(cause, remedy, line=self.number)

    def expect(self, form: str, least: int, most: int | None, *options: str) -> None:
        remedy = (
            f"Write {self.word} {form}".strip() + ", with quotes around names that have spaces."
        )
        if not least <= len(self.values) <= (len(self.values) if most is None else most):
            raise self.fail(f"The line has {len(self.values)} values after {self.word}", remedy)
        if unknown := self.options.keys() - set(options):
            raise self.fail(f"A {self.word} line has no option {min(unknown)}", remedy)

    def option(self, name: str, default: str | None = None) -> str:
        given = self.options.get(name, [] if default is None else [default])
        if len(given) != 1:
            raise self.fail(f"The line gives {name}= {len(given)} times", "Give it once.")
        return given[0]

    def listed(self, name: str) -> list[str]:
        return [item for value in self.options.get(name, ()) for item in value.split(",")]

    def whole(self, word: str, noun: str, least: int = 0, most: int = 10**6) -> int:
        if not re.fullmatch(r"[0-9]{1,9}", word) or not least <= int(word) <= most:
            raise self.fail(
                f'The {noun} is "{word}"', f"Use a whole number from {least} to {most}."
            )
        return int(word)

    def penalty(self, word: str, signed: bool = False) -> float:
        if not re.fullmatch("-?" * signed + r"[0-9]{1,9}(\.[0-9]+)?", word):
            raise self.fail(f'The penalty is "{word}"', "Use a number such as 2 or 0.5.")
        return float(word) if "." in word else int(word)

    def day(self, word: str, days: int) -> int:
        if word.title() not in DAY_NAMES[:days]:
            raise self.fail(f'The day is "{word}"', f"Use one of {', '.join(DAY_NAMES[:days])}.")
        return DAY_NAMES.index(word.title())

    def known(self, key: str, indexes: Mapping[str, int], noun: str) -> int:
        if key not in indexes:
            raise self.fail(f"There is no {noun} {key}", f"Correct the name, or add that {noun}.")
        return indexes[key]


def _statements(text: str) -> Iterator[tuple[int, str]]:
    for number, content in numbered_lines(text):
        if (content := content.strip()) and not content.startswith("#"):
            yield number, content


def kind_of(text: str) -> str | None:
    """`SCHOOL` or `TIMETABLE`, by the first statement."""
    header = _HEADER.fullmatch(next(_statements(text[:20_000]), (0, ""))[1])
    return (TIMETABLE if header[1] else SCHOOL) if header else None


def read_lines(text: str, words: tuple[str, ...]) -> dict[str, list[Line]]:
    """The statements between the header and `end`, by their first word."""
    (number, header), *rest = _statements(text)
    if header.split()[-1] != str(VERSION):
        remedy = f"This Termplan reads version {VERSION}: update it, or correct the line."
        raise InputError(f'The file begins with "{header}"', remedy, line=number)
    if not rest or rest[-1][1].lower() != "end":
        remedy = "Copy it again, or make end its last line."
        last = rest[-1][0] if rest else number
        raise InputError(
            "The file does not finish with end, so it may be cut short", remedy, line=last
        )
    found: dict[str, list[Line]] = {word: [] for word in words}
    for line in (_parse(*statement) for statement in rest[:-1]):
        if line.word not in found:
            raise line.fail(f"A line cannot begin with {line.word}", f"Use {', '.join(words)}.")
        found[line.word].append(line)
    return found


def _parse(number: int, content: str) -> Line:
    word = content.split()[0]
    line, position = Line(number, word.lower(), [], defaultdict(list)), len(word)
    while position < len(content):
        token = _TOKEN.match(content, position)
        value = _unquoted(token[2]) if token else None
        if token is None or not value:
            remedy = 'Write value, "two words" or option=value, with no spaces around =.'
            raise line.fail(f"This cannot be read: {content[position:].strip()[:40]}", remedy)
        (line.options[token[1].lower()] if token[1] else line.values).append(value)
        position = token.end()
    return line


def _unquoted(value: str) -> str | None:
    try:
        value = json.loads(value) if value.startswith('"') else value
        value.encode()  # an escape can spell half a character
    except ValueError:
        return None
    return None if "\0" in value else value


def quoted(value: str) -> str:
    is_plain = re.fullmatch(r'[^\s"=]+', value) and value.isprintable()
    return value if is_plain else json.dumps(value, ensure_ascii=False)
