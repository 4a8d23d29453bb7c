from django.urls import path
from rest_framework.routers import SimpleRouter

from timetabling.api.public.published import PublishedViewSet
from timetabling.api.public.selections import SelectionViewSet

router = SimpleRouter(use_regex_path=False)
router.register("timetables", PublishedViewSet, basename="published")
one = SelectionViewSet.as_view({"get": "retrieve", "put": "update", "delete": "destroy"})

urlpatterns = [
    *router.urls,
    path("timetables/<id:term>/picks/", SelectionViewSet.as_view({"get": "preview"})),
    path("timetables/<id:term>/selections/", SelectionViewSet.as_view({"post": "create"})),
    path("timetables/<id:term>/selections/<slug:key>/", one),
]
