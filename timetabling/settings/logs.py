"""The log, which goes to standard error."""

from timetabling import environment
from timetabling.settings.site import PRODUCTION

_level = environment.choice(
    "TERMPLAN_LOG_LEVEL", ("DEBUG", "INFO", "WARNING", "ERROR"), "INFO" if PRODUCTION else "WARNING"
)
LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"safe": {"()": "timetabling.logs.formatting.SafeFormatter"}},
    "handlers": {"stderr": {"class": "logging.StreamHandler", "formatter": "safe"}},
    # Below WARNING, libraries repeat what they send and receive, secrets included.
    "root": {"handlers": ["stderr"], "level": "ERROR" if _level == "ERROR" else "WARNING"},
    "loggers": {
        "timetabling": {"level": _level},
        "frontend": {"level": _level},
        "django": {"handlers": [], "level": "ERROR"},
        # It says why a form was refused, which is usually a proxy that is set up wrongly.
        "django.security.csrf": {"level": "ERROR" if _level == "ERROR" else "WARNING"},
        "waitress.queue": {"level": "ERROR"},
    },
}
# Celery would log each fragment of a printed traceback as a record of its own.
CELERY_WORKER_REDIRECT_STDOUTS = False
