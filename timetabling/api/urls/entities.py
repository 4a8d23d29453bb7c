from rest_framework.routers import SimpleRouter

from timetabling.api.entities import viewset_of
from timetabling.api.history import HistoryViewSet
from timetabling.domain.editing import people, space

ENTITIES = [
    space.ROOMS,
    space.BUILDINGS,
    space.FEATURES,
    space.ROOM_GROUPS,
    space.TRAVEL_TIMES,
    people.DEPARTMENTS,
    people.INSTRUCTORS,
    people.COHORTS,
    people.STUDENTS,
    people.DEMANDS,
]

router = SimpleRouter(use_regex_path=False)
router.register("history", HistoryViewSet)
for entity in ENTITIES:
    router.register(entity.plural, viewset_of(entity), basename=entity.name)

urlpatterns = router.urls
