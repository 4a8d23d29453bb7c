from django.urls import path

from frontend.views.terms import checks
from frontend.views.terms import pages as terms
from frontend.views.terms import settings as term_settings

urlpatterns = [
    path("", terms.index, name="terms"),
    path("terms/new/", term_settings.new, name="new-term"),
    path("terms/<id:pk>/", terms.home, name="term"),
    path("terms/<id:pk>/settings/", term_settings.edit, name="term-settings"),
    path("terms/<id:pk>/roll-forward/", term_settings.roll, name="roll-term"),
    path("terms/<id:pk>/delete/", terms.delete, name="delete-term"),
    path("terms/<id:pk>/checks/", checks.index, name="checks"),
    path("terms/<id:pk>/diagnose/", checks.start, name="diagnose"),
    path("diagnoses/<id:pk>/", checks.watch, name="diagnosis"),
    path("diagnoses/<id:pk>/stop/", checks.stop, name="stop-diagnosis"),
]
