from rest_framework.routers import SimpleRouter

from timetabling.api.phased.jobs import PhasedJobViewSet
from timetabling.api.phased.terms import PhasedTermViewSet

router = SimpleRouter(use_regex_path=False)
router.register("terms", PhasedTermViewSet, basename="term-phased")
router.register("phased-jobs", PhasedJobViewSet, basename="phased-job")

urlpatterns = router.urls
