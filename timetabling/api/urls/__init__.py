"""The API's addresses, by area."""

from django.contrib.auth.decorators import login_required
from django.urls import path
from drf_spectacular.views import SpectacularAPIView, SpectacularSwaggerSplitView

from timetabling.api.urls import (
    accounts,
    courses,
    curricula,
    editor,
    entities,
    exchange,
    phased,
    public,
    releases,
    repairs,
    school,
    studies,
    subjects,
    terms,
    versions,
    wishes,
)

docs = SpectacularSwaggerSplitView.as_view(url_name="api:schema", template_name="api_docs.html")

app_name = "api"
urlpatterns = [
    path("schema/", SpectacularAPIView.as_view(), name="schema"),
    path("docs/", login_required(docs), name="docs"),
    *terms.urlpatterns,
    *exchange.urlpatterns,
    *curricula.urlpatterns,
    *versions.urlpatterns,
    *editor.urlpatterns,
    *releases.urlpatterns,
    *repairs.urlpatterns,
    *studies.urlpatterns,
    *school.urlpatterns,
    *phased.urlpatterns,
    *public.urlpatterns,
    *entities.urlpatterns,
    *courses.urlpatterns,
    *subjects.urlpatterns,
    *wishes.urlpatterns,
    *accounts.urlpatterns,
]
