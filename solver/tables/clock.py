"""Times of day and weekdays as people write them."""

import re
from unicodedata import normalize

MIDNIGHT = 24 * 60
DAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
_DAY_ZERO = re.compile(r"^(1899-12-3[01]|12/3[01]/1899|3[01][./]12[./]1899)[ t]")  # of a bare time
_CLOCK = re.compile(r"(\d\d?)(?:(?:[:.,]| ?h ?)?(\d\d)(?::00)?)? ?(?:h|([ap])\.? ?m?\.?)?")


def minutes_of(text: str) -> int | None:
    text = " ".join(normalize("NFKC", text).casefold().split())
    text = _DAY_ZERO.sub("", text)
    if re.fullmatch(r"0[.,]\d{3,}", text):  # a spreadsheet's time that has lost its format
        return round(float(text.replace(",", ".")) * MIDNIGHT)
    if re.fullmatch(r"0[.,](?!00)\d+", text):
        return None
    # As a number, 9.30 loses its zero. Only 9.5 could also be a number of hours.
    text = re.sub(r"^(\d\d?[.,][0-4])$", r"\g<1>0", text)
    if not (
        match := _CLOCK.fullmatch({"noon": "12", "12 noon": "12", "midnight": "0"}.get(text, text))
    ):
        return None
    hours, minutes = int(match[1]), int(match[2] or 0)
    if minutes >= 60 or (match[3] and not 1 <= hours <= 12):
        return None
    return 60 * (hours % 12 + 12 * (match[3] == "p") if match[3] else hours) + minutes


def days_named(word: str) -> list[int]:
    """The weekdays whose names begin so, in lower case: `mon`, `tues`, `fridays`."""
    stem = word.removesuffix("s")
    return [day for day, name in enumerate(DAYS) if len(stem) > 1 and name.startswith(stem)]
