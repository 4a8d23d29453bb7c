"""The files that `termplan repair` writes."""

from pathlib import Path
from typing import Any

import solver
from solver.model.time import SLOT_MINUTES, bits, clock, clock_of
from solver.repair import Point
from solver.tables import write_rows
from timetabling.cli.data import unwritable_folder, write_output
from timetabling.cli.running import why_unwritable

COLUMNS = ("class", "name", "week", "day", "start", "end", "rooms")


class Folder:
    """Holds the latest front. The first repair is there while the search goes on."""

    def __init__(
        self, source: solver.ProblemFile, path: Path, inputs: tuple[Path, ...], dated: bool
    ):
        self.source, self.folder, self.written = source, path, dict[Path, Point]()
        self.inputs, self.dated = {given.resolve() for given in inputs}, dated
        self.first_seconds: float | None = None
        if reason := why_unwritable(path):
            raise unwritable_folder(path, reason)

    def path(self, point: Point) -> Path:
        """Never one of the inputs, which an earlier repair may have written here."""
        ending = "sol" if self.source.format in ("ctt", "ectt", "school") else "xml"
        path = self.folder / f"changes-{point.changes}.{ending}"
        while path.resolve() in self.inputs:
            path = path.with_stem(f"{path.stem}-new")
        return path

    def write(self, front: tuple[Point, ...], seconds: float) -> None:
        wanted = {self.path(point): point for point in front}
        for path, point in wanted.items():
            if self.written.get(path) != point:
                write_output(path, self.source.write_solution(point.timetable))
                if self.dated:
                    write_output(path.with_suffix(".csv"), _table(self.source.problem, point))
        for path in self.written.keys() - wanted.keys():
            path.unlink(missing_ok=True)
            if self.dated:
                path.with_suffix(".csv").unlink(missing_ok=True)
        self.written = wanted
        if front and self.first_seconds is None:
            self.first_seconds = round(seconds, 2)

    def entry(self, point: Point) -> dict[str, Any]:
        """What `--json` says of the point's files."""
        path = self.path(point)
        if not self.dated:
            return {"file": str(path)}
        return {
            "file": str(path),
            "meetings_file": str(path.with_suffix(".csv")),
            "meetings": _meetings(self.source.problem, point),
        }


def _meetings(problem: solver.Problem, point: Point) -> list[dict[str, Any]]:
    held = sorted(
        (date, time.start, c, time.end * SLOT_MINUTES - time.break_minutes, rooms)
        for c, regular in enumerate(point.timetable.placements)
        for time, rooms in point.parts.get(c, [regular] if regular else [])
        for date in bits(time.meetings)
    )
    return [
        {
            "class": problem.classes[c].key,
            "name": problem.classes[c].name,
            "week": date // 7,
            "day": date % 7,
            "start": clock(start),
            "end": clock_of(end),
            "rooms": ", ".join(problem.rooms[r].key for r in rooms),
        }
        for date, start, c, end, rooms in held
    ]


def _table(problem: solver.Problem, point: Point) -> bytes:
    rows = ([str(one[column]) for column in COLUMNS] for one in _meetings(problem, point))
    return write_rows([COLUMNS, *rows])
