"""What only shows once all the sheets are read."""

from collections.abc import Callable, Collection
from operator import itemgetter

from timetabling.exchange.spreadsheets.book import Book
from timetabling.exchange.spreadsheets.findings import Findings, Place
from timetabling.exchange.spreadsheets.kinds import Entry
from timetabling.exchange.spreadsheets.layout import BadCell
from timetabling.snapshot.programme import circle_in
from timetabling.snapshot.term import grouped

NIGHT = range(12, 72)  # slots from 1:00 to 6:00, as a 12-hour clock shows the afternoon
WITH_TIMES = ("time_patterns", "closures", "absences", "listed_times", "pins", "time_preferences")
NAMED_IN_A_NOTE = 10


def check_book(book: Book, generated_codes: Collection[str], findings: Findings) -> None:
    def refuse(table: str, entry: Entry, column: str, cause: str, remedy: str) -> None:
        place = entry.get("place", Place("", book.sheets[table].title))
        findings.add(BadCell(column, cause, remedy), place)

    for table, level in (("subparts", "id"), ("classes", "subpart_id")):
        for entry in book.entries[table]:
            if entry[level] is not None and not _has_sound_parents(entry, table, level, book):
                cause = f"The parent of {entry['code']} cannot be above it"
                remedy = "Choose one in a higher subpart of the same configuration."
                refuse(table, entry, "Parent", cause, remedy)
    for entry in book.entries["students"]:
        if entry["code"] in generated_codes:
            cause = f"{entry['code']} is a generated student"
            refuse("students", entry, "Code", cause, "Use another code.")
    pairs = set()
    for entry in book.entries["combinations"]:
        if (pair := frozenset((entry["first_id"], entry["second_id"]))) in pairs:
            cause = "This double major is also there the other way round"
            refuse("combinations", entry, "Curriculum", cause, "Swap its majors, or keep one row.")
        pairs.add(pair)
    _check_programme(book, refuse)


def _check_programme(book: Book, refuse: Callable[[str, Entry, str, str, str], None]) -> None:
    listings = {entry["offering_id"]: entry for entry in book.entries["subject_courses"]}
    if circle := circle_in((pk, n) for pk, e in listings.items() for n in e["prerequisites"]):
        codes = ", ".join(book.index("offerings").by_id[pk]["code"] for pk in circle)
        entry = max((listings[pk] for pk in circle), key=lambda entry: "place" in entry)
        cause = f"The prerequisites go round in a circle: {codes}"
        refuse("subject_courses", entry, "Prerequisites", cause, "Take one out.")
    for pk, (_, *further) in grouped(book.entries["classes"], itemgetter("offering_id")).items():
        if further and pk in listings and listings[pk]["main"]:
            code = book.index("offerings").by_id[pk]["code"]
            blamed = next((e for e in (*further, listings[pk]) if "place" in e), None)
            cause = f"{code} is a main lecture, which has one section"
            if blamed:
                refuse("classes", blamed, "Course", cause, "Keep one, or write no under Main.")


def _has_sound_parents(entry: Entry, table: str, level: str, book: Book) -> bool:
    rows, seen = book.index(table).by_id, {entry[level]}
    above = rows.get(entry["parent_id"])
    while above:
        if above[level] in seen or above["configuration_id"] != entry["configuration_id"]:
            return False
        seen.add(above[level])
        above = rows.get(above["parent_id"])
    return True


def notes_on(book: Book) -> list[str]:
    """Rows of the files that are stored, but will have no effect."""

    def listed(table: str) -> list[Entry]:
        return [entry for entry in book.entries[table] if "place" in entry]

    term, classes = book.term, book.index("classes").by_id
    offered = {e["code"] for t in ("offerings", "cross_listings") for e in book.entries[t]}
    pinned = {entry["klass_id"] for entry in book.entries["pins"]}
    with_rooms = (classes[entry["klass_id"]] for entry in listed("listed_rooms"))
    missing = dict.fromkeys(e["course"] for e in listed("course_demands"))
    notes = {
        "Curricula name courses that are not offered": [
            _with_suggestion(code, book) for code in missing if code not in offered
        ],
        "Holidays lie outside the term": [
            e["name"]
            for e in listed("holidays")
            if e["ends_on"] < term.starts_on or e["starts_on"] > term.ends_on
        ],
        "Listed rooms count only with Only listed rooms, which is off for": list(
            dict.fromkeys(e["code"] for e in with_rooms if not e["only_listed_rooms"])
        ),
        "Timetabled elsewhere counts only with a pin, which is missing for": [
            e["code"] for e in listed("classes") if e["committed"] and e["id"] not in pinned
        ],
        "Times before 6:00 are at night. For the afternoon write 14:00 or 2:00 PM, in": [
            f"{e['place'].sheet} row {e['place'].row}"
            for table in WITH_TIMES
            for e in listed(table)
            if any(start in NIGHT for start in e.get("starts") or [e.get("start")])
        ],
        # No error, because a term keeps such preferences when its pattern is edited.
        "Time preferences name a time that their pattern does not offer, on row": [
            str(e["place"].row)
            for e in listed("time_preferences")
            if (pattern := book.index("time_patterns").by_id.get(e["time_pattern_id"]))
            and not (e["days"] in pattern["day_sets"] and e["start"] in pattern["starts"])
        ],
        "Rules apply to no class, on row": [
            str(e["place"].row) for e in listed("rules") if not e["members"]
        ],
    }
    return [f"{cause}: {_some(names)}." for cause, names in notes.items() if names]


def _with_suggestion(code: str, book: Book) -> str:
    suggestion = book.suggest(code, [book.index("offerings")], None, "")
    return f"{code} ({suggestion})" if suggestion else code


def _some(names: list[str]) -> str:
    more = len(names) - NAMED_IN_A_NOTE
    return ", ".join(names[:NAMED_IN_A_NOTE]) + (f" and {more:,} more" if more > 0 else "")
