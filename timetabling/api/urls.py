from django.contrib.auth.decorators import login_required
from django.urls import path
from drf_spectacular.views import SpectacularAPIView, SpectacularSwaggerSplitView
from rest_framework.routers import SimpleRouter

from timetabling.api.checks import ClassViewSet, TermChecksViewSet
from timetabling.api.combinations import CombinationViewSet
from timetabling.api.curricula import CurriculumViewSet
from timetabling.api.diagnoses import DiagnosisViewSet
from timetabling.api.generations import GenerationViewSet
from timetabling.api.imports import ImportViewSet
from timetabling.api.published import PublishedViewSet
from timetabling.api.solves import SolveViewSet
from timetabling.api.spreadsheets import SpreadsheetViewSet, TermWorkbookViewSet
from timetabling.api.terms import TermViewSet
from timetabling.api.tokens import TokenView
from timetabling.api.unitime import TermFilesViewSet, VersionFilesViewSet
from timetabling.api.versions import VersionViewSet

router = SimpleRouter(use_regex_path=False)
router.register("terms", TermViewSet)
router.register("curricula", CurriculumViewSet)
router.register("combinations", CombinationViewSet)
router.register("generations", GenerationViewSet, basename="generation")
router.register("terms", TermChecksViewSet, basename="term-checks")
router.register("classes", ClassViewSet)
router.register("diagnoses", DiagnosisViewSet)
router.register("solves", SolveViewSet, basename="solve")
router.register("versions", VersionViewSet, basename="version")
router.register("terms", TermFilesViewSet, basename="term-files")
router.register("versions", VersionFilesViewSet, basename="version-files")
router.register("terms", TermWorkbookViewSet, basename="term-workbook")
router.register("spreadsheets", SpreadsheetViewSet, basename="spreadsheets")
router.register("imports", ImportViewSet, basename="import")
router.register("timetables", PublishedViewSet, basename="published")

docs = SpectacularSwaggerSplitView.as_view(url_name="api:schema", template_name="api_docs.html")

app_name = "api"
urlpatterns = [
    path("token/", TokenView.as_view(), name="token"),
    path("schema/", SpectacularAPIView.as_view(), name="schema"),
    path("docs/", login_required(docs), name="docs"),
    *router.urls,
]
