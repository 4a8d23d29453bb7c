from tests.factories import MON, THU, TUE, WED, at


def test_a_time_pattern_is_typed_previewed_and_read(term, admin_client):
    url = f"/terms/{term.pk}/time-patterns/new/"
    typed = {"name": "2 x 75", "minutes": 75, "break_minutes": 15, "day_sets": "Mon Wed, TTh"}
    typed["starts"] = "8:00 to 11:00 every 90 min; 2.30 pm"
    preview = admin_client.get(url, typed, headers={"HX-Request": "true"}).text
    assert "8 times" in preview and "9:30\N{EN DASH}10:45" in preview

    assert "end by midnight" in admin_client.post(url, typed | {"starts": "23:00"}).text
    admin_client.post(url, typed)
    pattern = term.time_patterns.get()
    assert pattern.day_sets == [MON | WED, TUE | THU]
    assert pattern.starts == [at(8), at(9.5), at(11), at(14.5)]
    read = admin_client.get(f"/api/time-patterns/{pattern.pk}/").json()
    assert (read["day_sets"][1], read["starts"][1]) == (["Tue", "Thu"], "9:30")


def test_the_api_writes_patterns_in_days_and_dates(term, send):
    times = {"name": "Evening", "minutes": 90, "day_sets": [["Mon", "Wed"]], "starts": ["18:00"]}
    assert send("post", "/api/time-patterns/", {"term": term.pk, **times}).status_code == 201
    assert term.time_patterns.get().starts == [at(18)]

    body = {"term": term.pk, "name": "Block", "dates": ["2027-09-14"]}
    url = f"/api/date-patterns/{send('post', '/api/date-patterns/', body).json()['id']}/"
    assert send("patch", url, {"dates": ["2027-09-20"]}).json()["dates"] == ["2027-09-20"]
    assert term.date_patterns.get().dates == 1 << 7
    assert "outside the term" in send("patch", url, {"dates": ["2027-09-12"]}).json()["dates"][0]


def test_a_holiday_lies_in_its_term(term, send):
    body = {"term": term.pk, "name": "Break", "starts_on": "2026-09-20", "ends_on": "2026-09-21"}
    assert "outside the term" in send("post", "/api/holidays/", body).json()["starts_on"][0]
    assert send("post", "/api/holidays/", body | {"ends_on": "2027-09-14"}).status_code == 201
