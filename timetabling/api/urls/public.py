from rest_framework.routers import SimpleRouter

from timetabling.api.published import PublishedViewSet

router = SimpleRouter(use_regex_path=False)
router.register("timetables", PublishedViewSet, basename="published")

urlpatterns = router.urls
