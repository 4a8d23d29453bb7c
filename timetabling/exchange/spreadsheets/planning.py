"""What an import would do. Nothing here touches the database."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from solver import InputError
from solver.model.validation import MOST_WEEKS
from solver.tables.rows import column_name
from timetabling.exchange.imported import OnProgress, unwatched
from timetabling.exchange.spreadsheets.book import Book
from timetabling.exchange.spreadsheets.cells import FAILED, CellReader, date_orders
from timetabling.exchange.spreadsheets.changes import Changes
from timetabling.exchange.spreadsheets.checks import check_book, notes_on
from timetabling.exchange.spreadsheets.findings import Findings, Place
from timetabling.exchange.spreadsheets.kinds import Entry, quoted, suggest
from timetabling.exchange.spreadsheets.merging import Merger
from timetabling.exchange.spreadsheets.settings import ROWS, TERM, with_settings
from timetabling.exchange.spreadsheets.sheets import SHEETS
from timetabling.exchange.spreadsheets.sheets.students import without_generated
from timetabling.exchange.spreadsheets.sources import Source
from timetabling.exchange.spreadsheets.timing import (
    for_three_phases,
    notes_on_dates,
    notes_on_grid,
    widened,
)
from timetabling.snapshot.bells import school_settings
from timetabling.snapshot.calendar import count_weeks
from timetabling.snapshot.intakes import plan_of
from timetabling.snapshot.rules import rules_for_days
from timetabling.snapshot.term import Snapshot
from timetabling.storage.limits import check_storable
from timetabling.storage.writing import term_fields


@dataclass(frozen=True)
class Plan:
    """Both snapshots leave out generated students, whom an import does not touch."""

    before: Snapshot
    after: Snapshot
    changes: Changes


@dataclass(frozen=True, kw_only=True)
class Options:
    date_order: str = ""
    remove_missing: bool = False


def make_plan(
    term: Snapshot,
    sources: Sequence[Source],
    options: Options,
    findings: Findings,
    on_progress: OnProgress = unwatched,
    *,
    is_new: bool = False,
) -> Plan | None:
    """None if there are mistakes. A term that has a name keeps it."""
    before = Book(without_generated(term))
    book, orders = Book(before.term, before), date_orders(sources, options.date_order)
    readers = [CellReader(s, book, findings, orders[s.place.file]) for s in sources]
    values, places = _settings([r for r in readers if r.source.sheet is TERM], findings)
    book.term = _settled(book, values, places, findings, is_new)
    merger = Merger(book, findings, options.remove_missing)
    done, total = 0, sum(len(source.rows or ()) for source in sources)
    for sheet in SHEETS:
        own = [reader for reader in readers if reader.source.sheet is sheet]
        merger.merge(sheet, own)
        done += sum(len(reader.source.rows or ()) for reader in own)
        on_progress(done, total)
    if options.remove_missing and not findings.count:
        merger.remove_dependants()
    if not findings.count:
        check_book(book, {row.code for row in term.students if row.generated}, findings)
    if findings.count:
        return None
    after = widened(book.snapshot(), values) if is_new else book.snapshot()
    if not is_new:
        after = replace(after, rules=rules_for_days(after, term.teaching_days))
    if is_new and after.subject_courses:
        after = for_three_phases(after, values)
    try:
        check_storable(after)
        plan_of(after)
    except InputError as error:
        findings.add(error, Place())
        return None
    findings.notes += [*(() if is_new else notes_on_dates(term, after)), *notes_on(book)]
    findings.notes += notes_on_grid(term, after)
    return Plan(before.term, after, Changes(before, Book(after), is_new))


def _settled(
    book: Book, values: Entry, places: dict[str, Place], findings: Findings, is_new: bool
) -> Snapshot:
    term, stored = book.term, term_fields(book.term)
    if FAILED in (values.get("starts_on"), values.get("ends_on")):
        book.last_week = MOST_WEEKS  # dates cannot be blamed for a term that is not known
    changes = {
        row.field: value
        for row in ROWS
        if (value := values.get(row.field, FAILED)) is not FAILED
        and row.kind.essence(value) != row.kind.essence(stored[row.field])
    }
    if term.name and (name := changes.pop("name", None)) and not is_new:
        findings.notes.append(f"The sheet Term is of {name}. This term keeps its own name.")
    if is_new and "ends_on" not in values:
        changes["ends_on"] = term.ends_on + (
            changes.get("starts_on", term.starts_on) - term.starts_on
        )
    if changes.get("bells"):  # what follows from them, unless the sheet says otherwise
        following = school_settings(changes["bells"], first=not term.bells)
        changes |= {name: value for name, value in following.items() if name not in values}
    changed = with_settings(term, changes)
    first, last = changed.starts_on, changed.ends_on
    if last < first or count_weeks(first, last) > MOST_WEEKS:
        remedy = f"Let the last day follow the first, within {MOST_WEEKS} weeks."
        if FAILED not in (values.get("starts_on"), values.get("ends_on")):
            place = places.get("ends_on") or places.get("starts_on", Place())
            findings.add(
                InputError(f"The term runs from {first} to {last}", remedy), place, "Value"
            )
        book.last_week = MOST_WEEKS
        return term
    if is_new and not {"starts_on", "ends_on"} <= values.keys():
        note = f"The term will run from {first} to {last}. The sheet Term can set other dates."
        findings.notes.append(note)
    return changed


def _settings(readers: list[CellReader], findings: Findings) -> tuple[Entry, dict[str, Place]]:
    known, values, places = {row.name: row for row in ROWS}, {}, {}
    for reader in readers:
        for line, cells in reader.source.rows or ():
            place = reader.source.place._replace(row=line)
            if not (row := known.get(column_name(cells["setting"]))):
                remedy = suggest(cells["setting"], (r.header for r in ROWS), "See the template.")
                cause = f"There is no setting {quoted(cells['setting'])}"
                findings.add(InputError(cause, remedy), place, "Setting")
            elif cells["value"]:
                values[row.field] = reader.value(row, cells["value"], place)
                places[row.field] = place
    return values, places
