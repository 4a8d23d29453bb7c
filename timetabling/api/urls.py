from django.contrib.auth.decorators import login_required
from django.urls import path
from drf_spectacular.views import SpectacularAPIView, SpectacularSwaggerSplitView
from rest_framework.routers import SimpleRouter

from timetabling.api.combinations import CombinationViewSet
from timetabling.api.curricula import CurriculumViewSet
from timetabling.api.generations import GenerationViewSet
from timetabling.api.published import PublishedViewSet
from timetabling.api.solves import SolveViewSet
from timetabling.api.terms import TermViewSet
from timetabling.api.tokens import TokenView
from timetabling.api.versions import VersionViewSet

router = SimpleRouter(use_regex_path=False)
router.register("terms", TermViewSet)
router.register("curricula", CurriculumViewSet)
router.register("combinations", CombinationViewSet)
router.register("generations", GenerationViewSet, basename="generation")
router.register("solves", SolveViewSet, basename="solve")
router.register("versions", VersionViewSet, basename="version")
router.register("timetables", PublishedViewSet, basename="published")

docs = SpectacularSwaggerSplitView.as_view(url_name="api:schema", template_name="api_docs.html")

app_name = "api"
urlpatterns = [
    path("token/", TokenView.as_view(), name="token"),
    path("schema/", SpectacularAPIView.as_view(), name="schema"),
    path("docs/", login_required(docs), name="docs"),
    *router.urls,
]
