import pytest

from tests.factories import make_lecture, make_room, make_term


@pytest.fixture
def term(db):
    return make_term()


@pytest.fixture
def lecture(term):
    """It may meet on Monday or Tuesday, at 9:00 or 14:00, in one room."""
    make_room(term, "Aula")
    lecture = make_lecture(term, "ALG")
    lecture.instructors.create(term=term, code="T1")
    return lecture


@pytest.fixture
def send(admin_client):
    def call(method, url, body, client=admin_client):
        return getattr(client, method)(url, body, content_type="application/json")

    return call
