"""Where the installation keeps its files, and how people reach it."""

from timetabling import environment
from timetabling.installation import data_directory, stored_secret_key

PRODUCTION = environment.flag("TERMPLAN_PRODUCTION")
DEBUG = environment.flag("TERMPLAN_DEBUG")
DATA_DIR = data_directory()
SECRET_KEY = environment.secret("TERMPLAN_SECRET_KEY") or stored_secret_key(DATA_DIR)
ALLOWED_HOSTS = ["localhost", "127.0.0.1", "[::1]", *environment.words("TERMPLAN_HOSTS")]
SITE_URL = environment.url(
    "TERMPLAN_SITE_URL", ("https", "http"), "https://timetable.example.edu"
).rstrip("/")

HTTPS = environment.flag("TERMPLAN_HTTPS", PRODUCTION)
if HTTPS:
    SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = True
    SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https")

LANGUAGE_CODE = "en"
TIME_ZONE = environment.text("TERMPLAN_TIME_ZONE", "UTC")
MAX_UPLOAD_BYTES = environment.number("TERMPLAN_MAX_UPLOAD_MB", 500) * 2**20
