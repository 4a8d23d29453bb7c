"""The real settings, on a data directory that is thrown away."""

import os
import tempfile

_directory = tempfile.TemporaryDirectory(prefix="termplan-tests-")
os.environ["TERMPLAN_DATA_DIR"] = _directory.name

from timetabling.settings import *  # noqa: E402, F403

PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
CELERY_BROKER_URL = "memory://"  # tests of a real worker start `termplan serve`
WHITENOISE_AUTOREFRESH = True  # or every test client lists all the static files

if "sqlite" in str(DATABASES["default"]["ENGINE"]):  # noqa: F405
    # A file, because a solve uses the database from two threads.
    DATABASES["default"]["TEST"] = {"NAME": f"{_directory.name}/test.sqlite3"}  # noqa: F405
