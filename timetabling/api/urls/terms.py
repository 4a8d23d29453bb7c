from rest_framework.routers import SimpleRouter

from timetabling.api.terms.checks import TermChecksViewSet
from timetabling.api.terms.diagnoses import DiagnosisViewSet
from timetabling.api.terms.settings import TermSettingsViewSet
from timetabling.api.terms.views import TermViewSet

router = SimpleRouter(use_regex_path=False)
router.register("terms", TermViewSet)
router.register("terms", TermSettingsViewSet, basename="term-settings")
router.register("terms", TermChecksViewSet, basename="term-checks")
router.register("diagnoses", DiagnosisViewSet)

urlpatterns = router.urls
