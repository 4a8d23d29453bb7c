"""Small random changes to a file. Most keep its syntax, so that they get past the first check."""

import gzip
import re

from tests.workbooks import parts_of, xlsx, zipped

NUMBERS = (
    *("0", "1", "2", "7", "-1", "00", "0.5", "-0.0", "24", "60", "127", "128", "129", "255"),
    *("287", "288", "289", "9999", "32768", "65536", "999999", "999999999", "-999999999"),
    *("2147483648", str(2**63), "9" * 400, "9" * 5000, "1e9", "1e99", "1e-320", "1e999"),
    *("nan", "inf", "²", "٣", "1_0", "1,5", "100%", "0%", "0000000", "1111111", "1" * 1000),
)
TIMES = (
    *("0:00", "23:55", "24:00", "99:99", "2400", "0000", "8:03", "9:00-8:00", "23:00-24:00"),
    *("0001-01-01", "9999-12-31", "2027-02-30", "1/1/1", "12/31/9999", "9999/12/31", "2/29"),
    *("1-99999999", "5-1", "Sun", "Mon-Sun", "odd"),
)
WORDS = (
    *("", " ", "true", "false", "yes", "null", "all", "R", "P", "x" * 201, "x" * 30_000),
    *("%s %(a)s {0} {a}", "é", "ß" * 200, "😀", "\u2028", "\ufffe", "\x0b", "\0", "\n", "\t"),
    *("&#10;", "&lt;", "&x;", "<", '"', "'", ",", ";", "|", ":", "=", "(", "*", "\\", "/", "#"),
)
ODD = NUMBERS + TIMES + WORDS
VALUE = re.compile(r'(?<==")[^"]*(?=")|(?<=>)[^<>\n]+(?=<)')
TOKEN = re.compile(r'[^\s,;="<>/]+')
DIGITS = re.compile(r"[0-9]+")
ATTRIBUTE = re.compile(r' [\w:]+="[^"]*"')
ELEMENT = re.compile(r"<\w[^<>]*/>|<(\w+)[^<>]*(?<!/)>(?=((?:(?!<\1\b).)*?</\1>))\2", re.S)
LINE = re.compile(r".*\n")


def _rewritten(rng, text, pattern, rewrite):
    if not (matches := list(pattern.finditer(text))):
        return text, "nothing"
    match = rng.choice(matches)
    new = rewrite(match[0], rng.choice(matches)[0])
    change = f"{text[max(0, match.start() - 30) : match.start()]!r}: {match[0][:80]!r}"
    return text[: match.start()] + new + text[match.end() :], f"{change} -> {new[:80]!r}"


def of_text(rng, text):
    is_xml = text.lstrip().startswith("<")
    value, part = (VALUE, rng.choice([ELEMENT, ATTRIBUTE])) if is_xml else (TOKEN, LINE)
    ways = [
        *[(value, lambda _old, _other: rng.choice(ODD))] * 3,
        *[(DIGITS, lambda _old, _other: rng.choice(NUMBERS))] * 2,
        *[(value, lambda _old, other: other)] * 2,
        (DIGITS, lambda _old, other: other),
        (value, lambda old, _other: old + rng.choice(ODD)),
        (TOKEN, lambda _old, other: other),
        *[(part, lambda _old, _other: "")] * 2,
        (part, lambda old, other: old + rng.choice([old, other])),
    ]
    return _rewritten(rng, text, *rng.choice(ways))


def of_bytes(rng, data):
    at, byte = rng.randrange(len(data) + 1), rng.choice([0, 1, 127, 255, rng.randrange(256)])
    changes = {
        "cut": data[:at],
        "dropped": data[:at] + data[at + 1 :],
        "set": data[:at] + bytes([byte]) + data[at + 1 :],
        "set four": data[:at] + bytes([byte]) * 4 + data[at + 4 :],
    }
    how = rng.choices(list(changes), [1, 1, 6, 2])[0]
    return changes[how], f"byte {at} {how} ({byte})"


def of_cells(rng, sheets):
    """A workbook of these sheets, with a few cells changed."""
    sheets, changes = {name: [list(row) for row in rows] for name, rows in sheets.items()}, []
    for _ in range(rng.randint(1, 2)):
        name = rng.choice([name for name, rows in sheets.items() if rows[1:]])
        row, other = rng.choice(sheets[name][1:]), rng.choice(sheets[name][1:])
        at = rng.randrange(len(row))
        typed = rng.choice([0, -1, 1e308, 0.1, True, (2e6, "yyyy-mm-dd"), (1.5, "h:mm")])
        within = of_text(rng, row[at])[0] if isinstance(row[at], str) else ""
        old, row[at] = row[at], rng.choice([rng.choice(ODD), within, within, other[at], typed])
        changes.append(f"{name}, {sheets[name][0][at]}: {old!r:.60} -> {row[at]!r:.60}")
    return xlsx(sheets), "; ".join(changes)


def mutated(rng, data):
    """The changed file, and the change in words."""
    is_zip = data.startswith(b"PK")
    if data.startswith(b"\xd0\xcf") or rng.random() < (0.3 if is_zip else 0.05):
        return of_bytes(rng, data)
    if is_zip:
        parts = parts_of(data)
        name = rng.choice([name for name in parts if not re.search("theme|docProps", name)])
        part, change = mutated(rng, parts[name])
        return zipped(parts | {name: part}), f"{name} {change}"
    if rng.random() < 0.02:
        return of_bytes(rng, gzip.compress(data, mtime=0))
    text, changes = data.decode(), []
    for _ in range(rng.choice([1, 1, 2, 3])):
        text, change = of_text(rng, text)
        changes.append(change)
    encoding = rng.choices(["utf-8", "utf-16", "cp1252"], [18, 1, 1])[0]
    return text.encode(encoding, "replace"), f"{'; '.join(changes)} in {encoding}"
