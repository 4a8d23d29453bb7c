from rest_framework.routers import SimpleRouter

from timetabling.api.curricula.combinations import CombinationViewSet
from timetabling.api.curricula.generations import GenerationViewSet
from timetabling.api.curricula.views import CurriculumViewSet

router = SimpleRouter(use_regex_path=False)
router.register("curricula", CurriculumViewSet)
router.register("combinations", CombinationViewSet)
router.register("generations", GenerationViewSet, basename="generation")

urlpatterns = router.urls
