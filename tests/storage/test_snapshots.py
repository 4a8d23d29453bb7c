import threading
from dataclasses import fields

import pytest
from django.db import connection

from solver import InputError
from tests.factories import make_room, make_term
from timetabling import models as m
from timetabling.snapshot.problem import problem_of
from timetabling.snapshot.term import Snapshot
from timetabling.storage.bulk import consistent_reads
from timetabling.storage.reading import read_snapshot
from timetabling.storage.tables import SETTINGS, TABLES
from timetabling.storage.writing import store_snapshot
from timetabling.synthetic.generator import generate_term
from timetabling.synthetic.shapes import FACULTY, UNIVERSITY


def test_every_part_of_a_snapshot_is_stored():
    stored = {*SETTINGS, "weights", "distances", *(table.attribute for table in TABLES)}
    assert stored == {field.name for field in fields(Snapshot)}


@pytest.mark.parametrize("table", TABLES, ids=lambda table: table.attribute)
def test_every_column_is_in_its_record(table):
    columns = {field.name for field in table.model._meta.concrete_fields}
    bookkeeping = {"id", "term", "revision", "updated_at", "updated_by"}
    assert columns - {field.name for field in table.columns} <= bookkeeping


@pytest.mark.django_db
@pytest.mark.parametrize("shape", [FACULTY, UNIVERSITY], ids=lambda shape: shape.name)
def test_a_term_can_be_stored_read_and_copied(shape):
    original = generate_term(shape, 0.05).term
    original.source_name = "synthetic"
    copy = read_snapshot(store_snapshot(original).pk)
    with pytest.raises(InputError, match="already exists"):
        store_snapshot(copy)
    copy.name = "Copy"
    again = read_snapshot(store_snapshot(copy).pk)
    assert problem_of(again) == problem_of(original)
    for table in TABLES:
        assert len(getattr(again, table.attribute)) == len(getattr(original, table.attribute))


@pytest.mark.django_db(transaction=True)
def test_reads_see_one_moment_and_block_nobody():
    term = make_term()

    def add_room():
        make_room(term, "New")
        connection.close()

    with consistent_reads():
        assert m.Room.objects.count() == 0
        writer = threading.Thread(target=add_room)
        writer.start()
        writer.join()
        assert m.Room.objects.count() == 0
    assert m.Room.objects.count() == 1
