"""Django's settings. What can be changed comes from the environment: see docs/administration.md."""

from datetime import timedelta
from urllib.parse import quote
from zlib import crc32

import environ

from timetabling.installation import data_directory, stored_secret_key

env = environ.Env()

DATA_DIR = data_directory()
SECRET_KEY = env.str("TERMPLAN_SECRET_KEY", "") or stored_secret_key(DATA_DIR)
DEBUG = env.bool("TERMPLAN_DEBUG", False)
ALLOWED_HOSTS = ["localhost", "127.0.0.1", "[::1]", *env.list("TERMPLAN_HOSTS", default=[])]

if env.bool("TERMPLAN_HTTPS", False):
    SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = True
    SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https")

INSTALLED_APPS = [
    "frontend",
    "timetabling",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.messages",
    "django.contrib.sessions",
    "django.contrib.staticfiles",
    "axes",
    "django_htmx",
    "rest_framework",
    "rest_framework.authtoken",
    "drf_spectacular",
    "drf_spectacular_sidecar",
]
MIDDLEWARE = [
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "frontend.middleware.content_security_policy",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.auth.middleware.LoginRequiredMiddleware",
    "frontend.middleware.AudienceMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "axes.middleware.AxesMiddleware",
]
ROOT_URLCONF = "timetabling.urls"
TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "APP_DIRS": True,
        "OPTIONS": {
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
            ],
            "builtins": [
                "django.templatetags.i18n",
                "django.templatetags.static",
                "frontend.templatetags.access",
                "frontend.templatetags.termplan",
            ],
        },
    }
]
STATIC_URL = "/static/"
WHITENOISE_USE_FINDERS = True  # served from the packages, so there is nothing to collect

LANGUAGE_CODE = "en"
TIME_ZONE = env.str("TERMPLAN_TIME_ZONE", "UTC")

DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"
if env.str("DATABASE_URL", ""):
    DATABASES = {"default": env.db("DATABASE_URL")}
else:
    DATABASES = {
        "default": {"ENGINE": "django.db.backends.sqlite3", "NAME": DATA_DIR / "termplan.sqlite3"}
    }
# Opening a connection costs several times as much as serving a cached page.
DATABASES["default"] |= {"CONN_MAX_AGE": 60, "CONN_HEALTH_CHECKS": True}
if DATABASES["default"]["ENGINE"] == "django.db.backends.sqlite3":
    # Server and worker both write. A transaction that takes the lock at its start waits its
    # turn; one that takes it midway fails with "database is locked".
    DATABASES["default"]["OPTIONS"] = {
        "init_command": "PRAGMA journal_mode=WAL; PRAGMA synchronous=NORMAL",
        "transaction_mode": "IMMEDIATE",
        "timeout": 120,
    }

CELERY_BROKER_URL = (
    env.str("REDIS_URL", "")
    or f"sqla+sqlite:///{quote((DATA_DIR / 'queue.sqlite3').as_posix(), safe='/:')}?timeout=30"
)
# Named after the database, so that installations which share a Redis keep their jobs apart.
CELERY_TASK_DEFAULT_QUEUE = f"termplan-{crc32(str(DATABASES['default']['NAME']).encode()):08x}"
CELERY_TASK_IGNORE_RESULT = True
CELERY_WORKER_POOL = "threads"  # the search runs in threads, outside the interpreter's lock
CELERY_WORKER_CONCURRENCY = env.int("TERMPLAN_PARALLEL_SOLVES", 1)
CELERY_WORKER_PREFETCH_MULTIPLIER = 1
CELERY_TASK_ACKS_LATE = True  # so that a busy worker leaves the next job to an idle one
CELERY_WORKER_HIJACK_ROOT_LOGGER = False
CELERY_WORKER_ENABLE_REMOTE_CONTROL = False
CELERY_BROKER_CONNECTION_RETRY_ON_STARTUP = True
CELERY_BROKER_CONNECTION_MAX_RETRIES = None

EMAIL_URL = env.str("EMAIL_URL", "")
if EMAIL_URL:
    vars().update(env.email_url("EMAIL_URL"))
EMAIL_TIMEOUT = 30
DEFAULT_FROM_EMAIL = env.str("TERMPLAN_MAIL_FROM", "")
SITE_URL = env.str("TERMPLAN_SITE_URL", "").rstrip("/")

MAX_UPLOAD_BYTES = env.int("TERMPLAN_MAX_UPLOAD_MB", 500) * 2**20

AUTHENTICATION_BACKENDS = [
    "axes.backends.AxesStandaloneBackend",
    "django.contrib.auth.backends.ModelBackend",
]
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": f"django.contrib.auth.password_validation.{name}Validator"}
    for name in ("MinimumLength", "CommonPassword", "NumericPassword")
]
PASSWORD_RESET_TIMEOUT = 14 * 24 * 3600  # how long an invitation lasts
LOGIN_URL = "sign-in"
LOGIN_REDIRECT_URL = "terms"
LOGOUT_REDIRECT_URL = "sign-in"
AXES_FAILURE_LIMIT = 5
AXES_COOLOFF_TIME = timedelta(minutes=10)
AXES_LOCKOUT_PARAMETERS = [["username", "ip_address"]]
AXES_RESET_ON_SUCCESS = True
AXES_RESET_COOL_OFF_ON_FAILURE_DURING_LOCKOUT = False
AXES_LOCKOUT_TEMPLATE = "accounts/locked.html"

REST_FRAMEWORK = {
    "DEFAULT_AUTHENTICATION_CLASSES": [
        "rest_framework.authentication.TokenAuthentication",
        "rest_framework.authentication.SessionAuthentication",
        "rest_framework.authentication.BasicAuthentication",
    ],
    "DEFAULT_PERMISSION_CLASSES": ["timetabling.api.permissions.AdminsWrite"],
    "DEFAULT_RENDERER_CLASSES": ["rest_framework.renderers.JSONRenderer"],
    "DEFAULT_PAGINATION_CLASS": "timetabling.api.pagination.Pages",
    "DEFAULT_SCHEMA_CLASS": "drf_spectacular.openapi.AutoSchema",
    "EXCEPTION_HANDLER": "timetabling.api.errors.handle",
}
SPECTACULAR_SETTINGS = {
    "TITLE": "Termplan API",
    "DESCRIPTION": "Import a term, solve it, read and download its timetables, and publish one.",
    "VERSION": "1",
    "ENUM_NAME_OVERRIDES": {
        "AccountRole": "timetabling.domain.roles.Role",
        "SolveAlgorithm": "timetabling.models.SolveJob.Algorithm",
        "GenerationAlgorithm": "timetabling.models.EnrollJob.Algorithm",
        "Weekday": "solver.model.time.DAY_NAMES",
    },
    "COMPONENT_SPLIT_REQUEST": True,
    "SERVE_INCLUDE_SCHEMA": False,
    "SERVE_PERMISSIONS": ["timetabling.api.permissions.AdminsWrite"],
    "SWAGGER_UI_DIST": "SIDECAR",
    "SWAGGER_UI_FAVICON_HREF": "SIDECAR",
    "SWAGGER_UI_SETTINGS": {
        "deepLinking": True,
        "docExpansion": "none",
        "filter": True,
        "validatorUrl": None,
    },
}

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"plain": {"format": "%(asctime)s %(levelname)s %(name)s: %(message)s"}},
    "handlers": {"stderr": {"class": "logging.StreamHandler", "formatter": "plain"}},
    "root": {"handlers": ["stderr"], "level": env.str("TERMPLAN_LOG_LEVEL", "WARNING").upper()},
    "loggers": {
        "django": {"handlers": [], "level": "ERROR"},
        "waitress.queue": {"level": "ERROR"},
    },
}
