"""What a page has missed."""

from typing import NamedTuple

from timetabling.domain.moves.workspace import Workspace
from timetabling.models import Edit, Move, Timetable

MOST_NEWS = 100


class News(NamedTuple):
    """With `reload`, too much has changed to tell."""

    reload: bool
    moves: list[Move]
    classes: tuple[int, ...]


def news_since(version: Timetable, space: Workspace, revision: int, epoch: str = "") -> News:
    build, _, last_edit = (epoch or space.epoch).partition(".")
    behind = space.revision - revision
    if build != space.build or not 0 <= behind <= MOST_NEWS:
        return News(True, [], ())
    missed = version.moves.filter(revision__gt=revision, revision__lte=space.revision)
    moves = list(missed.order_by("revision")) if behind else []
    touched = {pk for move in moves for pk in move.touched}
    reload = len(moves) != behind
    if int(last_edit) < space.last_edit:  # pins, which may be set from any version, and curricula
        edits = Edit.objects.filter(term=version.term_id, pk__gt=last_edit, pk__lte=space.last_edit)
        for kind, pk in edits.exclude(kind="timetable").values_list("kind", "row_id"):
            reload |= kind != "class"
            touched.add(pk)
    return News(reload, moves, () if reload else space.register.known_classes(touched))
