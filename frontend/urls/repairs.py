from django.urls import path

from frontend.views import repairs

urlpatterns = [
    path("terms/<id:pk>/repairs/", repairs.index, name="repairs"),
    path("terms/<id:pk>/repairs/new/", repairs.new, name="new-repair"),
    path("repairs/<id:pk>/", repairs.watch, name="repair"),
    path("repairs/<id:pk>/stop/", repairs.stop, name="stop-repair"),
    path("repairs/<id:pk>/apply/", repairs.apply, name="apply-repair"),
]
