"""Choosing a password through a link, and asking for such a link."""

from typing import Any

from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.views import PasswordResetConfirmView
from django.contrib.messages.views import SuccessMessageMixin
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse_lazy
from django.utils.translation import gettext_lazy as _
from django.views.decorators.cache import never_cache

from frontend.forms.accounts import ChosenPasswordForm, ForgottenForm
from frontend.views.accounts.own import provider_name
from frontend.views.common import posted
from timetabling.domain import audit
from timetabling.domain.people.accounts import end_other_ways_in
from timetabling.domain.releases.mail import missing_mail_settings
from timetabling.domain.signin.addresses import client_address
from timetabling.domain.signin.letters import request_reset
from timetabling.domain.signin.links import may_reset, reset_tokens


class Welcome(SuccessMessageMixin, PasswordResetConfirmView):
    """Where an invitation leads."""

    template_name = "accounts/welcome.html"
    form_class = ChosenPasswordForm
    post_reset_login = True
    success_url = reverse_lazy("terms")
    success_message = _("Your password is set, and you are signed in.")
    how = _("By an invitation")

    def get_user(self, uidb64: str) -> Any:
        user: Any = super().get_user(uidb64)
        return user if user and may_reset(user) else None

    @transaction.atomic
    def form_valid(self, form: Any) -> HttpResponse:
        response = super().form_valid(form)  # it locks the account, so no token slips in after
        audit.record(form.user, audit.Action.SET_PASSWORD, form.user, str(self.how))
        end_other_ways_in(form.user, form.user)
        return response


class Reset(Welcome):
    token_generator = reset_tokens
    extra_context = {"resetting": True}
    success_message = _("Your password is set. Your other sessions and any API token have ended.")
    how = _("By a mailed reset link")


@login_not_required
@never_cache
def forgotten(request: HttpRequest) -> HttpResponse:
    form = ForgottenForm(posted(request))
    context = {"form": form, "mails": not missing_mail_settings(), "provider": provider_name()}
    if context["mails"] and form.is_valid():
        context["sent"] = request_reset(form.cleaned_data["name"], client_address(request))
        if not context["sent"]:
            form.add_error(None, _("Mail cannot be sent just now. Yours will follow."))
    return render(request, "accounts/forgotten.html", context)
