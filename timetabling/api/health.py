import logging

from django.contrib.auth.decorators import login_not_required
from django.db import DatabaseError
from django.http import HttpRequest, JsonResponse
from django.views.decorators.cache import never_cache

from timetabling.models import Term

logger = logging.getLogger(__name__)


@login_not_required
@never_cache
def health(_request: HttpRequest) -> JsonResponse:
    try:
        Term.objects.exists()
    except DatabaseError:
        logger.exception("The database does not answer")
        return JsonResponse({"status": "down", "database": "down"}, status=503)
    return JsonResponse({"status": "ok", "database": "ok"})
