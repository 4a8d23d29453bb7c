from django.urls import path

from frontend.views.phased import demand, jobs, steps

urlpatterns = [
    path("terms/<id:pk>/phased/", steps.overview, name="phased"),
    path("terms/<id:pk>/phased/lectures/", steps.lectures, name="phased-align"),
    path("terms/<id:pk>/phased/demand/", demand.demand, name="phased-demand"),
    path("terms/<id:pk>/phased/sections/", demand.add_sections, name="phased-sections"),
    path("terms/<id:pk>/phased/settings/", demand.settings, name="phased-settings"),
    path("terms/<id:pk>/phased/plan/", steps.plan, name="phased-plan"),
    path("terms/<id:pk>/phased/students/", steps.students, name="phased-allocate"),
    path("phased-jobs/<id:pk>/", jobs.watch, name="phased-job"),
    path("phased-jobs/<id:pk>/stop/", jobs.stop, name="stop-phased-job"),
    path("phased-jobs/<id:pk>/apply/", jobs.apply, name="apply-remedy"),
    path("phased-jobs/<id:pk>/download/", jobs.download, name="download-allocation"),
]
