"""The mail server and the sender."""

import environ

from timetabling import environment

EMAIL_URL = environment.url(
    "EMAIL_URL", environ.Env.EMAIL_SCHEMES, "smtp+tls://user:password@mail.example.edu:587"
)
if EMAIL_URL:
    vars().update(environ.Env.email_url_config(EMAIL_URL))
EMAIL_TIMEOUT = 30
DEFAULT_FROM_EMAIL = environment.text("TERMPLAN_MAIL_FROM")
