"""The way to an OpenID Connect provider, and back."""

from django.conf import settings
from django.contrib import messages
from django.contrib.auth import login
from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.http import url_has_allowed_host_and_scheme
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_GET, require_POST

from frontend.views.common import Request, signed_in
from solver import InputError
from timetabling.domain.signin.identities import account_for, link_identity, unlink_identity
from timetabling.domain.signin.passwords import account_with_password
from timetabling.domain.signin.sessions import clear_expired_sessions

JOURNEY = "single_sign_on"  # in the session: the state, the page to go to, and whether it links


@login_not_required
@require_GET  # from a form, the content security policy would stop the redirect to the provider
@never_cache
def start(request: HttpRequest) -> HttpResponse:
    if not settings.OIDC_ISSUER:
        return redirect("sign-in")
    wanted = request.GET.get("next", "")
    is_ours = wanted.startswith("/") and url_has_allowed_host_and_scheme(wanted, None)
    try:
        return redirect(_set_out(request, wanted if is_ours else "/", linking=False))
    except InputError as error:
        return _refusal(request, error)


@signed_in
@require_POST
@never_cache
def link(request: Request) -> HttpResponse:
    """It takes the password, so that a borrowed session cannot add a way in, or end one."""
    user = request.user
    if not account_with_password(request, user.username, request.POST.get("password", "")):
        messages.error(request, _("The password is wrong."))
    elif "unlink" in request.POST:
        unlink_identity(user, user)
        messages.success(request, _("The link has ended."))
    elif settings.OIDC_ISSUER:
        try:
            address = _set_out(request, "", linking=True)
        except InputError as error:
            return _refusal(request, error)
        context = {"address": address, "provider": settings.OIDC_NAME}
        return render(request, "accounts/linking.html", context)
    return redirect("account")


@login_not_required
@require_GET
@never_cache
def finish(request: HttpRequest) -> HttpResponse:
    if not settings.OIDC_ISSUER:
        return redirect("sign-in")
    from timetabling.domain.signin import provider

    journey = request.session.pop(JOURNEY, {})
    try:
        claims = provider.verified_claims(request, journey.get("state"))
        if journey["linking"] and request.user.is_authenticated:
            link_identity(request.user, claims, _("by its owner"))
            messages.success(request, _("You can now continue with %s.") % settings.OIDC_NAME)
            return redirect("account")
        login(request, account_for(claims))
    except InputError as error:
        return _refusal(request, error)
    return redirect(journey["next"] or "/")


def _set_out(request: HttpRequest, wanted: str, *, linking: bool) -> str:
    from timetabling.domain.signin import provider  # most installations never load its libraries

    address, state = provider.authorization_address(request)
    clear_expired_sessions()
    request.session[JOURNEY] = {"state": state, "next": wanted, "linking": linking}
    return address


def _refusal(request: HttpRequest, error: InputError) -> HttpResponse:
    from timetabling.domain.signin.provider import ProviderDownError

    status = 503 if isinstance(error, ProviderDownError) else 403
    return render(request, "accounts/refused.html", {"error": error}, status=status)
