from rest_framework.routers import SimpleRouter

from timetabling.api.entities import viewset_of
from timetabling.api.subjects import SubjectCourseViewSet, SubjectDataViewSet
from timetabling.domain.subjects import entities

PLAIN = (
    entities.SUBJECTS,
    entities.EXPECTED_STUDENTS,
    entities.REGISTRATIONS,
    entities.EXAM_RECORDS,
)

router = SimpleRouter(use_regex_path=False)
router.register("terms", SubjectDataViewSet, basename="term-subjects")
router.register("subject-courses", SubjectCourseViewSet, basename="subject-course")
for entity in PLAIN:
    router.register(entity.plural, viewset_of(entity), basename=entity.name)

urlpatterns = router.urls
