from django.db import connection
from django.test.utils import CaptureQueriesContext

from tests.curricula import ALGEBRA, curriculum, double_major, row
from timetabling.domain.curricula.enrollments import refresh_enrollments


def test_the_term_says_what_to_do_about_curricula(admin_client, draft):
    home = f"/terms/{draft.term_id}/"
    assert "Add curricula" in admin_client.get(home).text
    double_major(draft.term)
    assert "SCI 01" in admin_client.get(home).text
    refresh_enrollments(draft.term)
    page = admin_client.get(home).text
    assert "5 generated students" in page
    assert "Solve again: the curricula have changed" in page


def test_the_list_makes_a_fixed_number_of_queries(admin_client, draft):
    counts = []
    for code in "AB":
        curriculum(draft.term, row(ALGEBRA), code=code, department="M")
        with CaptureQueriesContext(connection) as queries:
            admin_client.get(f"/terms/{draft.term_id}/curricula/")
        counts.append(len(queries))
    assert counts[0] == counts[1]


def test_the_heat_map_shows_what_is_off_target(admin_client, draft):
    address = f"/curricula/{double_major(draft.term).first.curriculum_id}/overlaps/"
    assert '">0<small>/2</small>' in admin_client.get(address).text
    refresh_enrollments(draft.term)
    page = admin_client.get(address)
    assert page.context["overlaps"].distance == 0
    assert "students are out of date" not in page.text


def test_a_head_count_is_not_overwritten_unnoticed(admin_client, viewer_client, draft):
    pair, address = double_major(draft.term), f"/terms/{draft.term_id}/double-majors/"
    was, students = f"was-{pair.pk}", f"students-{pair.pk}"
    assert viewer_client.post(address, {was: 2, students: 9}).status_code == 403
    admin_client.post(address, {was: 2, students: 3})
    late = admin_client.post(address, {was: 2, students: 1}, follow=True)
    assert "Someone has changed it to 3, so your 1 was not saved" in late.text
    admin_client.post(address, {was: 3, students: 3, f"remove-{pair.pk}": "on"})
    assert not draft.term.combinations.exists()
    fields = {"add": "", "first": pair.first_id, "second": pair.second_id, "students": 1}
    assert "SCI 01 + ART 01 is saved" in admin_client.post(address, fields, follow=True).text


def test_deleting_asks_first(admin_client, draft):
    address = f"/curricula/{curriculum(draft.term).pk}/delete/"
    assert "Delete SCI?" in admin_client.get(address).text
    assert draft.term.curricula.exists()
    admin_client.post(address)
    assert not draft.term.curricula.exists()


def test_a_refused_table_stays_in_the_form(admin_client, draft):
    text = "student,curriculum,classification,course\na,Nowhere,01,1"
    page = admin_client.post(f"/terms/{draft.term_id}/curricula/load/?only=history", {"text": text})
    assert "line 2: There is no curriculum Nowhere" in page.text
    assert text in page.text
