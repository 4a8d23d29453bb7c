"""The real settings, on a data directory that is thrown away."""

import os
import tempfile

_directory = tempfile.TemporaryDirectory(prefix="termplan-tests-")
os.environ["TERMPLAN_DATA_DIR"] = _directory.name

from timetabling.settings import *  # noqa: E402, F403

PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
