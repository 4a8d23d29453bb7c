from rest_framework.routers import SimpleRouter

from timetabling.api.school.views import SchoolViewSet

router = SimpleRouter(use_regex_path=False)
router.register("terms", SchoolViewSet, basename="school")

urlpatterns = router.urls
