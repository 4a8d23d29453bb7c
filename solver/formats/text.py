"""From a file's bytes to text, however it was saved."""

import codecs
import re
from collections.abc import Iterator

from solver.errors import InputError
from solver.formats.packing import GZIP, gunzip

LONGEST_PLAIN_TEXT = 20 * 2**20
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_DECLARED = re.compile(rb"""\s*<\?xml[^>]*encoding=["']([\w.-]+)""")
_CODE_PAGES = ["cp1252", "cp1250", "cp1251", "cp1253", "cp1254", "cp1257"]
_LATIN = ("cp1252", "cp1250", "cp1254", "cp1257")
_EAST_ASIAN = ["gbk", "cp932", "cp949", "cp950"]
_OTHER_KINDS = {
    b"PK\x03\x04": "a zip archive or an Office document",
    b"%PDF": "a PDF document",
    b"\x89PNG": "an image",
    b"\xff\xd8\xff": "an image",
    b"\xd0\xcf\x11\xe0": "an Office document",
}
CHOOSE_A_PROBLEM = (
    "Choose an ITC 2019 or CPSolver XML file, a .ctt or .ectt file, or a school file."
)


def decode(data: bytes) -> str:
    """Unzip and decode, with line feeds for line ends."""
    if data.startswith(GZIP):
        data = gunzip(data)
    for signature, kind in _OTHER_KINDS.items():
        if data.startswith(signature):
            raise InputError(f"The file is {kind}", CHOOSE_A_PROBLEM)
    encoding = _encoding(data)
    try:
        text = data.decode(encoding)
        if not encoding.startswith("utf-"):
            text.encode()  # a declared codec of escapes can spell half a character
    except (UnicodeError, LookupError) as error:
        if isinstance(error, UnicodeDecodeError) and encoding.startswith("utf-8"):
            cause = "The file is UTF-8, but a character on this line is not"
            line = error.object.count(b"\n", 0, error.start) + 1
            raise InputError(cause, "Type it again, and save as UTF-8.", line=line) from None
        raise InputError(f"The file is not {encoding} text", "Save it as UTF-8.") from None
    if "\0" in text:
        raise InputError("The file is not text", CHOOSE_A_PROBLEM)
    return text.lstrip("\ufeff").rstrip("\x1a").replace("\r\n", "\n").replace("\r", "\n")


def numbered_lines(text: str) -> Iterator[tuple[int, str]]:
    """Of a plain-text format, whose lines take up to a hundred times their size once read."""
    if len(text) > LONGEST_PLAIN_TEXT:
        cause = f"The file is larger than {LONGEST_PLAIN_TEXT // 2**20} MB"
        raise InputError(cause, "Split the problem, or use ITC 2019 XML.")
    return enumerate(text.split("\n"), 1)


def _encoding(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    if len(data) >= 4 and data[:4].count(0) == 2:
        return "utf-16-be" if data[0] == 0 else "utf-16-le"
    # Editors save again as UTF-8 without touching the declaration, so what decodes wins.
    if _decodes(data, "utf-8"):
        return "utf-8"
    declared = _DECLARED.match(data)
    if declared and not declared[1].lower().startswith(b"utf"):
        return declared[1].decode()
    return "utf-8" if _is_mostly_utf8(data) else _code_page(data)


def _is_mostly_utf8(data: bytes) -> bool:
    """A code page would garble every accent for the sake of a few stray bytes."""
    text = data.decode(errors="replace")
    stray = text.count("\ufffd")
    return len(text) - len(text.encode("ascii", "ignore")) - stray >= 3 * stray


def _decodes(data: bytes, encoding: str) -> bool:
    try:
        data.decode(encoding)
    except UnicodeError:
        return False
    return True


def _code_page(data: bytes) -> str:
    from charset_normalizer import from_bytes  # slow to import, and rarely needed

    accented = b"\n".join(line for line in data.splitlines() if not line.isascii())
    # A lone accent and the letter after it can pass for one two-byte character.
    pages = _CODE_PAGES + (_EAST_ASIAN if re.search(rb"[\x80-\xff]{4}", accented) else [])
    runs = re.findall(rb"[\x80-\xff]+", accented)
    if 2 * sum(len(run) for run in runs if len(run) > 5) > sum(map(len, runs)):
        pages = [page for page in pages if page not in _LATIN]  # whole words are outside ASCII
    matches = list(from_bytes(accented, cp_isolation=pages, preemptive_behaviour=False))
    if not matches:
        return "cp1252"
    cleanest = min(match.chaos for match in matches)
    likely = {name for m in matches if m.chaos <= cleanest for name in m.could_be_from_charset}
    return next((name for name in pages if name in likely), "cp1252")
