from rest_framework.routers import SimpleRouter

from timetabling.api.versions.solves import SolveViewSet
from timetabling.api.versions.understanding import UnderstandingViewSet
from timetabling.api.versions.views import VersionViewSet

router = SimpleRouter(use_regex_path=False)
router.register("solves", SolveViewSet, basename="solve")
router.register("versions", VersionViewSet, basename="version")
router.register("versions", UnderstandingViewSet, basename="understanding")

urlpatterns = router.urls
