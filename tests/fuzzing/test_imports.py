"""A mutated upload is refused in words, or else makes a term that can be used."""

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import transaction

import solver
from tests.curricula import double_major
from tests.fuzzing import specimens
from tests.fuzzing.campaign import EFFORT, chance, refusable
from tests.fuzzing.mutations import mutated, of_cells
from tests.unitime import files as unitime
from tests.workbooks import cells_of, zipped
from timetabling.domain.people.rosters import add_from_table
from timetabling.domain.problems import build_problem
from timetabling.domain.releases.publishing import publish_timetable
from timetabling.exchange.curricula import load_rows
from timetabling.exchange.downloads import download_solution
from timetabling.exchange.spreadsheets.exporting import export_term
from timetabling.exchange.uploads import upload_term

pytestmark = pytest.mark.django_db


def upload(campaign, files, change):
    with campaign.case(change), refusable(campaign), transaction.atomic():
        term = upload_term([SimpleUploadedFile(name, data) for name, data in files]).term
        campaign.counts["read"] += 1
        built = build_problem(term)
        version = built.save(solver.solve(built.problem, specimens.BRIEFLY).timetable)
        publish_timetable(version, accept_faults=True)
        download_solution(version)
        export_term(term)
        transaction.set_rollback(True)


def one_mutated(rng, files):
    name, data = rng.choice(files)
    changed, change = mutated(rng, data)
    return (dict(files) | {name: changed}).items(), f"{name} {change}"


def files_of(kind):
    if kind in specimens.PROBLEMS:
        return [("term", specimens.problem_file(kind)), ("found", specimens.solution_file(kind))]
    if kind == "zip":
        return [("all.zip", zipped(dict(unitime.files("session rooms staff"))))]
    return unitime.files() if kind == "unitime" else specimens.FOLDER


@pytest.mark.parametrize("kind", [*specimens.PROBLEMS, "unitime", "folder", "zip"])
def test_files(kind, campaign):
    specimens.solution_file("itc2019")  # compiling is no hang
    for number in range((4 if kind == "unitime" else 1) * EFFORT):
        upload(campaign, *one_mutated(chance(kind, number), files_of(kind)))
    campaign.check()


@pytest.mark.parametrize("name", ["example.xlsx", "school.xlsx"])
def test_cells(name, campaign):
    specimens.solution_file("school")
    sheets = cells_of(specimens.fixture(name))
    del sheets["Guide"]
    for number in range(2 * EFFORT):
        data, change = of_cells(chance(name, number), sheets)
        upload(campaign, [(name, data)], change)
    campaign.check()


def test_rows_and_rosters(draft, admin_user, campaign):
    double_major(draft.term)
    for kind, sound in (*specimens.ROWS.items(), ("roster", specimens.ROSTER)):
        for number in range(10 * EFFORT):
            data, change = mutated(chance(kind, number), sound)
            with campaign.case(f"{kind} {change}"), refusable(campaign), transaction.atomic():
                if kind == "roster":
                    add_from_table(admin_user, data, preview=False, mail=False)
                else:
                    load_rows(draft.term, kind, data)
                campaign.counts["read"] += 1
                transaction.set_rollback(True)
    campaign.check()
    assert campaign.counts["read"]
