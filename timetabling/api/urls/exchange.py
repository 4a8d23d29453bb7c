from rest_framework.routers import SimpleRouter

from timetabling.api.exchange.fet import TermFetViewSet
from timetabling.api.exchange.imports import ImportViewSet
from timetabling.api.exchange.spreadsheets import SpreadsheetViewSet, TermWorkbookViewSet
from timetabling.api.exchange.unitime import TermFilesViewSet, VersionFilesViewSet

router = SimpleRouter(use_regex_path=False)
router.register("terms", TermFilesViewSet, basename="term-files")
router.register("terms", TermFetViewSet, basename="term-fet")
router.register("versions", VersionFilesViewSet, basename="version-files")
router.register("terms", TermWorkbookViewSet, basename="term-workbook")
router.register("spreadsheets", SpreadsheetViewSet, basename="spreadsheets")
router.register("imports", ImportViewSet, basename="import")

urlpatterns = router.urls
