from rest_framework.routers import SimpleRouter

from timetabling.api.checks import TermChecksViewSet
from timetabling.api.diagnoses import DiagnosisViewSet
from timetabling.api.term_settings import TermSettingsViewSet
from timetabling.api.terms import TermViewSet

router = SimpleRouter(use_regex_path=False)
router.register("terms", TermViewSet)
router.register("terms", TermSettingsViewSet, basename="term-settings")
router.register("terms", TermChecksViewSet, basename="term-checks")
router.register("diagnoses", DiagnosisViewSet)

urlpatterns = router.urls
