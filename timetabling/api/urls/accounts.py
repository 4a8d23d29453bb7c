from django.urls import path
from rest_framework.routers import SimpleRouter

from timetabling.api.accounts.audit import AuditViewSet
from timetabling.api.accounts.me import MeView
from timetabling.api.accounts.people import PersonViewSet
from timetabling.api.accounts.tokens import TokenView

router = SimpleRouter(use_regex_path=False)
router.register("people", PersonViewSet, basename="person")
router.register("audit", AuditViewSet, basename="audit")

urlpatterns = [
    path("token/", TokenView.as_view(), name="token"),
    path("me/", MeView.as_view(), name="me"),
    *router.urls,
]
