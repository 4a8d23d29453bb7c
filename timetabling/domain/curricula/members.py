"""The students of a curriculum, real and generated."""

from django.db.models import Prefetch, QuerySet

from timetabling.models import Classification, Student


def students_in(classifications: QuerySet[Classification]) -> QuerySet[Student]:
    """Real ones first, ready to be listed with their courses and classifications."""
    years = Classification.objects.select_related("curriculum")
    found = Student.objects.filter(classifications__in=classifications, retired=False).distinct()
    related = found.prefetch_related(Prefetch("classifications", years), "demands__offering")
    return related.order_by("generated", "code")
