"""The admins' pages of accounts."""

from dataclasses import asdict, replace
from typing import Any

from django.conf import settings
from django.contrib import messages
from django.contrib.auth.models import User
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from frontend.forms.people import ROLE_MEANINGS, PersonForm, RosterForm
from frontend.views.common import (
    ROWS_PER_PAGE,
    Request,
    admins_only,
    page_of,
    posted,
    refusal_shown,
    wants_part,
)
from solver import InputError
from timetabling.domain.people import managing as people
from timetabling.domain.people import rosters
from timetabling.domain.people.invitations import invitation_link, invitations_file
from timetabling.domain.people.own_terms import known_as
from timetabling.domain.people.persons import Person
from timetabling.domain.releases.mail import missing_mail_settings
from timetabling.domain.roles import Role
from timetabling.domain.signin.letters import mail_invitations
from timetabling.domain.signin.links import is_invited
from timetabling.domain.signin.tokens import revoke_token
from timetabling.exchange.downloads import Download
from timetabling.exchange.uploads import read_uploads

FILTERS = {
    "": gettext_lazy("All"),
    **dict(Role.choices),
    "invited": gettext_lazy("Invited"),
    "deactivated": gettext_lazy("Deactivated"),
}


@admins_only
def index(request: HttpRequest) -> HttpResponse:
    query, only = request.GET.get("q", ""), request.GET.get("only", "")
    found = people.find_people(query, only)
    page = page_of(request, found)
    context = {
        "page": page,
        "rows": [(account, Person.of(account), is_invited(account)) for account in page],
        "invited": found.filter(people.FILTERS["invited"]).count(),
        "filters": FILTERS,
        "query": query,
        "only": only,
    }
    template = "people/found.html" if wants_part(request) else "people/index.html"
    return render(request, template, context)


@admins_only
@never_cache
def invitations(request: HttpRequest) -> HttpResponse:
    found = people.find_people(request.GET.get("q", ""), request.GET.get("only", ""))
    data = invitations_file(request, found)
    return Download("invitations.csv", "text/csv; charset=utf-8", data).as_response()


@admins_only
@never_cache
def edit(request: Request, pk: int | None = None) -> HttpResponse:
    account = None if pk is None else get_object_or_404(User, pk=pk)
    initial = asdict(Person.of(account)) if account else {"role": Role.PLANNER}
    form = PersonForm(posted(request), initial=initial)
    if form.is_valid():
        person = Person(**form.cleaned_data, active=account.is_active if account else True)
        try:
            if account:
                saved = people.change_person(request.user, account, person)
            else:
                saved = people.add_person(request.user, person)
        except InputError as error:
            form.add_error(getattr(error, "field", None), str(error))
        else:
            messages.success(request, _("%s is saved.") % saved.username)
            if not account:
                _invite(request, saved)
            stepped_down = saved == request.user and not saved.is_superuser
            return redirect("terms") if stepped_down else redirect("person", saved.pk)
    context: dict[str, Any] = {"form": form, "roles": ROLE_MEANINGS, "account": account}
    if account:
        context |= {
            "link": invitation_link(request, account),
            "days": settings.PASSWORD_RESET_TIMEOUT // (24 * 3600),
            "known_as": known_as(account),
            "mails": account.email and not missing_mail_settings(),
        }
    return render(request, "people/edit.html", context)


def _invite(request: HttpRequest, account: User) -> None:
    if mail_invitations([account]):
        messages.success(request, _("The invitation is being mailed to %s.") % account.email)


@admins_only
@require_POST
def access(request: Request, pk: int) -> HttpResponse:
    """Reset the password, mail the invitation, revoke the token, deactivate or reactivate."""
    account, action = get_object_or_404(User, pk=pk), request.POST.get("action")
    with refusal_shown(request):
        if action == "reset":
            people.reset_password(request.user, account)
            messages.success(request, _("The old password has ended. There is a new invitation."))
            _invite(request, account)
        elif action == "mail" and is_invited(account):
            _invite(request, account)
        elif action == "revoke":
            revoke_token(request.user, account)
            messages.success(request, _("The token has been revoked."))
        elif action in ("deactivate", "reactivate"):
            active = action == "reactivate"
            people.change_person(request.user, account, replace(Person.of(account), active=active))
            done = _("%s can sign in again.") if active else _("%s can no longer sign in.")
            messages.success(request, done % account.username)
    return redirect("person", pk)


@admins_only
def bulk(request: HttpRequest) -> HttpResponse:
    posted, roster = request.method == "POST", None
    form = RosterForm(request.POST, request.FILES) if posted else RosterForm()
    if form.is_valid():
        term, preview = form.cleaned_data["term"], "apply" not in request.POST
        try:
            if term:
                roster = rosters.add_instructors(request.user, term, preview=preview)
            else:
                data = read_uploads([form.cleaned_data["file"]])[0][1]
                mail = form.cleaned_data.get("mail", False)
                roster = rosters.add_from_table(request.user, data, preview=preview, mail=mail)
        except InputError as error:
            form.add_error(None, str(error))
    by_rank = sorted(roster.new if roster else [], key=lambda new: Role.values.index(new.role))
    context = {"form": form, "roster": roster, "shown": by_rank[:ROWS_PER_PAGE]}
    template = "people/roster.html" if wants_part(request) else "people/bulk.html"
    return render(request, template, context)
