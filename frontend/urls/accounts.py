from django.contrib.auth.views import LogoutView
from django.urls import path

from frontend.views import accounts
from frontend.views.common import signed_in

urlpatterns = [
    path("sign-in/", accounts.SignIn.as_view(), name="sign-in"),
    path("sign-out/", signed_in(LogoutView.as_view()), name="sign-out"),
    path("account/", signed_in(accounts.Account.as_view()), name="account"),
    path("account/token/", accounts.token, name="token"),
]
