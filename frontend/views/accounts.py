from typing import Any

from django.contrib.auth.views import LoginView, PasswordChangeView, PasswordResetConfirmView
from django.contrib.messages.views import SuccessMessageMixin
from django.http import HttpResponse
from django.shortcuts import render
from django.urls import reverse_lazy
from django.utils.translation import gettext_lazy as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from frontend.views.common import Request, signed_in
from timetabling.domain.accounts import renew_token


class SignIn(LoginView):
    template_name = "accounts/sign_in.html"
    redirect_authenticated_user = True


class Welcome(SuccessMessageMixin, PasswordResetConfirmView):
    """Where an invitation leads."""

    template_name = "accounts/welcome.html"
    post_reset_login = True
    post_reset_login_backend = "django.contrib.auth.backends.ModelBackend"
    success_url = reverse_lazy("terms")
    success_message = _("Your password is set, and you are signed in.")

    def get_user(self, uidb64: str) -> Any:
        user = super().get_user(uidb64)
        return user if user and user.is_active else None


class Account(SuccessMessageMixin, PasswordChangeView):
    template_name = "accounts/account.html"
    success_url = reverse_lazy("account")
    success_message = _("Your password has been changed.")


@signed_in
@require_POST
@never_cache
def token(request: Request) -> HttpResponse:
    return render(request, "accounts/token.html", {"token": renew_token(request.user)})
