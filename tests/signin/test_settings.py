import runpy

import pytest

from solver import InputError
from timetabling.settings import accounts

WHOLE = {"ISSUER": "https://login.example.edu", "CLIENT_ID": "termplan", "CLIENT_SECRET": "x"}


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"CLIENT_SECRET": ""}, "set up in part"),
        ({"ISSUER": "http://login.example.edu"}, "not encrypted"),
        ({"USERNAME_CLAIM": "preferred_username"}, "people cannot choose"),
    ],
)
def test_unsafe_single_sign_on_is_refused(monkeypatch, change, words):
    for name, value in (WHOLE | change).items():
        monkeypatch.setenv(f"TERMPLAN_OIDC_{name}", value)
    with pytest.raises(InputError, match=words):
        runpy.run_path(accounts.__file__)
