"""Files for a new term."""

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from frontend.forms.imports import UploadForm
from frontend.import_results import recent_imports
from frontend.views.common import Request, admins_only


@admins_only
def upload(request: Request) -> HttpResponse:
    form = UploadForm(request.POST, request.FILES) if request.method == "POST" else UploadForm()
    if job := form.start(None, request.user):
        if job.term and job.kind == job.Kind.PROBLEM:  # its counts are all that there is to say
            messages.success(request, _("%s has been imported.") % job.term)
            return redirect("term", job.term.pk)
        return redirect("import", job.pk)
    return render(request, "imports/upload.html", {"form": form, "recent": recent_imports(None)})
