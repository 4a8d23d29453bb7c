from django.urls import path

from frontend.views.curricula import combinations, generations
from frontend.views.curricula import pages as curricula

urlpatterns = [
    path("terms/<id:pk>/curricula/", curricula.index, name="curricula"),
    path("terms/<id:pk>/curricula/new/", curricula.new, name="new-curriculum"),
    path("terms/<id:pk>/curricula/load/", curricula.load, name="load-rows"),
    path("terms/<id:pk>/curricula/weigh/", curricula.weigh, name="weigh-optional"),
    path("terms/<id:pk>/double-majors/", combinations.index, name="combinations"),
    path("terms/<id:pk>/generate/", generations.start, name="generate"),
    path("curricula/<id:pk>/", curricula.edit, name="curriculum"),
    path("curricula/<id:pk>/overlaps/", curricula.overlaps, name="overlaps"),
    path("curricula/<id:pk>/students/", curricula.students, name="curriculum-students"),
    path("curricula/<id:pk>/duplicate/", curricula.duplicate, name="duplicate-curriculum"),
    path("curricula/<id:pk>/delete/", curricula.delete, name="delete-curriculum"),
    path("generations/<id:pk>/", generations.watch, name="generation"),
    path("generations/<id:pk>/stop/", generations.stop, name="stop-generation"),
]
