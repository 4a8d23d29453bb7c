from django.urls import path
from rest_framework.routers import SimpleRouter

from timetabling.api.permissions import InstructorsWrite, PlannersWrite
from timetabling.api.wishes.calendar import DatePatternViewSet, HolidayViewSet, TimePatternViewSet
from timetabling.api.wishes.rooms import RoomWishesView
from timetabling.api.wishes.rules import RuleViewSet
from timetabling.api.wishes.times import TimesView
from timetabling.models import Class, Cohort, Instructor, Room, Subpart

router = SimpleRouter(use_regex_path=False)
router.register("time-patterns", TimePatternViewSet, basename="time-pattern")
router.register("date-patterns", DatePatternViewSet, basename="date-pattern")
router.register("holidays", HolidayViewSet, basename="holiday")
router.register("rules", RuleViewSet, basename="term-rule")

urlpatterns = [*router.urls]
for plural, model in (
    ("classes", Class),
    ("subparts", Subpart),
    ("instructors", Instructor),
    ("cohorts", Cohort),
    ("rooms", Room),
):
    name, rows = model._meta.model_name, model._default_manager.all()
    audience = InstructorsWrite if model is Instructor else PlannersWrite
    times = TimesView.as_view(queryset=rows, permission_classes=[audience])
    urlpatterns.append(path(f"{plural}/<id:pk>/times/", times, name=f"{name}-times"))
    if model not in (Cohort, Room):
        route, rooms = f"{plural}/<id:pk>/room-preferences/", RoomWishesView.as_view(queryset=rows)
        urlpatterns.append(path(route, rooms, name=f"{name}-room-preferences"))
