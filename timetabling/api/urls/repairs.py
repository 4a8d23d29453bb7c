from rest_framework.routers import SimpleRouter

from timetabling.api.repairs.views import RepairViewSet

router = SimpleRouter(use_regex_path=False)
router.register("repairs", RepairViewSet, basename="repair")

urlpatterns = router.urls
