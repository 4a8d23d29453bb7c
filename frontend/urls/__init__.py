"""The pages' addresses, by area."""

from frontend.urls import (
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

urlpatterns = [
    *public.urlpatterns,  # first, as patterns are tried in turn and these are asked for most
    *accounts.urlpatterns,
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
    *entities.urlpatterns,
    *courses.urlpatterns,
    *subjects.urlpatterns,
    *wishes.urlpatterns,
]
