from django.contrib.auth.views import LogoutView
from django.urls import path

from frontend.views import accounts

urlpatterns = [
    path("sign-in/", accounts.SignIn.as_view(), name="sign-in"),
    path("sign-out/", LogoutView.as_view(), name="sign-out"),
    path("account/", accounts.Account.as_view(), name="account"),
    path("account/token/", accounts.token, name="token"),
]
