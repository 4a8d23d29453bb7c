from rest_framework.routers import SimpleRouter

from timetabling.api.courses import structure
from timetabling.api.courses.classes import ClassViewSet

router = SimpleRouter(use_regex_path=False)
router.register("courses", structure.CourseViewSet, basename="course")
router.register("cross-listings", structure.CrossListingViewSet)
router.register("configurations", structure.ConfigurationViewSet)
router.register("subparts", structure.SubpartViewSet)
router.register("classes", ClassViewSet)

urlpatterns = router.urls
