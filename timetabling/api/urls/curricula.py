from rest_framework.routers import SimpleRouter

from timetabling.api.combinations import CombinationViewSet
from timetabling.api.curricula import CurriculumViewSet
from timetabling.api.generations import GenerationViewSet

router = SimpleRouter(use_regex_path=False)
router.register("curricula", CurriculumViewSet)
router.register("combinations", CombinationViewSet)
router.register("generations", GenerationViewSet, basename="generation")

urlpatterns = router.urls
