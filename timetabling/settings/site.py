"""Where the installation keeps its files, and how people reach it."""

import re
from zoneinfo import ZoneInfo

from timetabling import environment
from timetabling.installation import data_directory, stored_secret_key

PRODUCTION = environment.flag("TERMPLAN_PRODUCTION")
DEBUG = environment.flag("TERMPLAN_DEBUG")
DATA_DIR = data_directory()
SECRET_KEY = environment.secret("TERMPLAN_SECRET_KEY")
if not (SECRET_KEY or PRODUCTION):
    SECRET_KEY = stored_secret_key(DATA_DIR)

LOCAL_HOSTS = ("localhost", "127.0.0.1", "[::1]")
_hosts = environment.words("TERMPLAN_HOSTS")
if not all(re.fullmatch(r"\*|[a-zA-Z0-9.-]+|\[[0-9a-fA-F:.]+\]", host) for host in _hosts):
    raise environment.malformed(
        "TERMPLAN_HOSTS", "names like timetable.example.edu, with no https:// and no port"
    )
ALLOWED_HOSTS = [*LOCAL_HOSTS, *_hosts]
SITE_URL = environment.url(
    "TERMPLAN_SITE_URL", ("https", "http"), "https://timetable.example.edu"
).rstrip("/")

HTTPS = environment.flag("TERMPLAN_HTTPS", PRODUCTION)
if HTTPS:
    SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = True
    SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https")
    SECURE_SSL_REDIRECT = True
    SECURE_REDIRECT_EXEMPT = [r"^healthz$"]  # it is asked from behind the proxy
    SECURE_HSTS_SECONDS = environment.number("TERMPLAN_HSTS_DAYS", 365, 0, 3650) * 24 * 3600
    SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = True

LANGUAGE_CODE = "en"
TIME_ZONE = environment.text("TERMPLAN_TIME_ZONE", "UTC")
try:
    ZoneInfo(TIME_ZONE)
except (KeyError, ValueError, OSError):
    raise environment.malformed("TERMPLAN_TIME_ZONE", "a zone like Europe/Prague") from None

MAX_UPLOAD_BYTES = environment.number("TERMPLAN_MAX_UPLOAD_MB", 500) * 2**20
