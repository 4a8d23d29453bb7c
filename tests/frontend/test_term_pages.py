"""New terms, settings and rolling forward, by form and through the API."""

from tests.factories import at, make_room
from timetabling.models import Term

BASICS = {
    "name": "Autumn",
    "time_zone": "Europe/Prague",
    "starts_on": "2027-09-13",
    "ends_on": "2027-12-17",
    "day_starts": "08:30",
    "day_ends": "00:00",
}
FORM = BASICS | {"teaching_days": [0, 1, 5]}
JSON = {"content_type": "application/json"}


def test_a_new_term_leads_to_its_first_room(admin_client):
    page = admin_client.post("/terms/new/", FORM, follow=True)
    term = Term.objects.get()
    assert (term.teaching_days, term.day_starts, term.day_ends) == (0b100011, at(8.5), at(24))
    assert page.context["missing"].add_page == "new-room"
    assert list(admin_client.post("/terms/new/", FORM).context["form"].errors) == ["name"]


def test_new_dates_are_previewed_and_other_settings_stay_exact(admin_client):
    admin_client.post("/terms/new/", FORM)
    term = Term.objects.get()
    address = f"/terms/{term.pk}/settings/"
    shown = {field.name: field.value() for field in admin_client.get(address).context["form"]}
    data = shown | {"ends_on": "2027-12-10"}
    preview = admin_client.post(address, data)
    assert Term.objects.get().weeks == 14
    admin_client.post(address, data | {"confirmed": preview.context["dates"]})
    assert Term.objects.get().weeks == 13
    assert Term.objects.get().metres_per_minute == term.metres_per_minute


def test_rolling_forward_is_previewed(admin_client):
    admin_client.post("/terms/new/", FORM)
    make_room(term := Term.objects.get(), "A1")
    address, data = f"/terms/{term.pk}/roll-forward/", FORM | {"name": "Next", "carry": ["rooms"]}
    assert admin_client.post(address, data).context["rolled"].carried["Rooms"] == 1
    assert Term.objects.count() == 1
    admin_client.post(address, data | {"confirmed": "yes"})
    assert Term.objects.get(name="Next").rooms.get().code == "A1"


def test_the_api_creates_changes_and_rolls(admin_client, viewer_client):
    made = admin_client.post("/api/terms/new/", BASICS | {"teaching_days": ["Sat"]}, **JSON).json()
    assert (made["teaching_days"], made["day_starts"]) == (["Sat"], "08:30")
    term, wish = f"/api/terms/{made['id']}/", {"student_lunch": "required"}
    assert viewer_client.patch(f"{term}settings/", wish, **JSON).status_code == 403
    assert admin_client.patch(f"{term}settings/", wish, **JSON).json().items() >= wish.items()
    for bad in ({"day_starts": "08:32"}, {"lunch_ends": "09:00"}, {"student_compact": "required"}):
        assert admin_client.patch(f"{term}settings/", bad, **JSON).json().keys() == bad.keys()
    spring = {"name": "Spring", "starts_on": "2028-02-14", "ends_on": "2028-05-19"}
    rolled = admin_client.post(f"{term}roll-forward/", spring, **JSON).json()
    assert rolled["term"]["teaching_days"] == ["Sat"]
    assert rolled["carried"]["Rooms"] == 0
