from contextlib import ExitStack

from django.core.files.uploadedfile import SimpleUploadedFile

from tests import college
from timetabling.api.exchange.uploading import AT_ONCE, upload_place


def test_an_upload_too_many_is_told_to_come_back(admin_client):
    def upload():
        file = SimpleUploadedFile("college.xml", college.problem_file())
        return admin_client.post("/api/terms/", {"files": file})

    with ExitStack() as others:
        for _ in range(AT_ONCE):
            others.enter_context(upload_place())
        refused = upload()
    assert (refused.status_code, refused["Retry-After"]) == (429, "10")
    assert upload().status_code == 201
