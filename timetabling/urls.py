from django.urls import include, path, register_converter
from django.urls.converters import IntConverter

from timetabling.api.health import health


class IdConverter(IntConverter):
    regex = "[0-9]{1,18}"  # a longer number would overflow the database's integers


register_converter(IdConverter, "id")

urlpatterns = [
    path("healthz", health, name="health"),
    path("api/", include("timetabling.api.urls")),
    path("", include("frontend.urls")),
]
