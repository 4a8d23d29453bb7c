import os
import sys
from importlib import import_module

import pytest

from tests.processes import FOREIGN

SAFE = {
    "TERMPLAN_PRODUCTION": "true",
    "TERMPLAN_SECRET_KEY": "0123456789abcdef" * 4,
    "TERMPLAN_HOSTS": "timetable.example.edu",
}


@pytest.fixture
def production():
    """The fewest variables with which production starts."""
    return dict(SAFE)


@pytest.fixture
def environment(tmp_path):
    """For a process with no settings of its own."""
    kept = {k: v for k, v in os.environ.items() if not k.startswith(FOREIGN)}
    return kept | {"TERMPLAN_DATA_DIR": str(tmp_path / "data")}


@pytest.fixture
def settings_with(environment):
    """The settings that these variables give, read afresh."""

    def read(**variables):
        with pytest.MonkeyPatch.context() as patch:
            patch.setattr(os, "environ", environment | variables)
            patch.setattr(sys.modules["timetabling"], "settings", None)
            for name in [name for name in sys.modules if name.startswith("timetabling.settings")]:
                patch.delitem(sys.modules, name)
            return vars(import_module("timetabling.settings"))

    return read
