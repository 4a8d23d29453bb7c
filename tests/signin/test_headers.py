from django.test import Client


def test_every_kind_of_response_has_the_headers(admin_client, settings, monkeypatch):
    monkeypatch.setattr("frontend.views.accounts.audit.find_events", lambda _: 1 / 0)
    admin_client.raise_request_exception = False
    responses = [
        admin_client.get("/api/docs/"),
        admin_client.get("/static/termplan/icon.svg"),
        Client().get("/timetables/"),  # it passes by most of the middleware
        Client().get("/sign-in"),
        Client().get("/sign-in/", HTTP_HOST="other.invalid"),
        Client().get("/api/terms/"),
        Client(enforce_csrf_checks=True).post("/sign-in/"),
        Client().get("/nowhere/"),
        admin_client.get("/audit/"),
    ]
    settings.SECURE_SSL_REDIRECT = True
    responses.append(Client().get("/"))
    statuses = [one.status_code for one in responses]
    assert statuses == [200, 200, 200, 301, 400, 401, 403, 404, 500, 301]
    for response in responses:
        policy = response["Content-Security-Policy"]
        assert policy.startswith("default-src 'self';") and "unsafe" not in policy
        assert response["X-Content-Type-Options"] == "nosniff"
        assert response["X-Frame-Options"] == "DENY"
        assert response["Referrer-Policy"] == "same-origin"
