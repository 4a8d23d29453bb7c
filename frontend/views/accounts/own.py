"""Signing in with a password, and one's own account."""

from typing import Any

from django.conf import settings
from django.contrib import messages
from django.contrib.auth.models import User
from django.contrib.auth.views import LoginView, PasswordChangeView
from django.contrib.messages.views import SuccessMessageMixin
from django.db import transaction
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse_lazy
from django.utils.translation import gettext_lazy as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from frontend.forms.accounts import NewPasswordForm, SignInForm
from frontend.views.common import Request, signed_in
from timetabling.domain import audit
from timetabling.domain.signin.addresses import client_address
from timetabling.domain.signin.sessions import clear_expired_sessions
from timetabling.domain.signin.tokens import renew_token, revoke_token


def provider_name() -> str:
    return settings.OIDC_NAME if settings.OIDC_ISSUER else ""


class SignIn(LoginView):
    template_name = "accounts/sign_in.html"
    form_class = SignInForm
    redirect_authenticated_user = True
    extra_context = {"provider": provider_name}

    def is_first(self) -> bool:
        return not User.objects.filter(last_login__isnull=False).exists()

    def get_success_url(self) -> str:
        wanted = super().get_success_url()
        return "/" if wanted == self.request.path else wanted  # Django would fail on the loop

    def form_valid(self, form: Any) -> HttpResponse:
        clear_expired_sessions()
        return super().form_valid(form)


class Account(SuccessMessageMixin, PasswordChangeView):
    template_name = "accounts/account.html"
    form_class = NewPasswordForm
    extra_context = {"provider": provider_name}
    success_url = reverse_lazy("account")
    success_message = _("Your password has been changed, and your other sessions have ended.")

    def get_form_kwargs(self) -> dict[str, Any]:
        return super().get_form_kwargs() | {"request": self.request}

    @transaction.atomic
    def form_valid(self, form: Any) -> HttpResponse:
        audit.record(form.user, audit.Action.SET_PASSWORD, form.user)
        return super().form_valid(form)


@signed_in
@require_POST
@never_cache
def token(request: Request) -> HttpResponse:
    if "revoke" in request.POST:
        revoke_token(request.user, request.user)
        messages.success(request, _("Your token has been revoked."))
        return redirect("account")
    made = renew_token(request.user, client_address(request))
    return render(request, "accounts/token.html", {"token": made})
