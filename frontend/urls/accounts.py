from django.contrib.auth.views import LogoutView
from django.urls import path

from frontend.views import accounts, people
from frontend.views.common import signed_in

urlpatterns = [
    path("sign-in/", accounts.SignIn.as_view(), name="sign-in"),
    path("sign-out/", signed_in(LogoutView.as_view()), name="sign-out"),
    path("welcome/<slug:uidb64>/<slug:token>/", accounts.Welcome.as_view(), name="welcome"),
    path("account/", signed_in(accounts.Account.as_view()), name="account"),
    path("account/token/", accounts.token, name="token"),
    path("people/", people.index, name="people"),
    path("people/new/", people.edit, name="new-person"),
    path("people/bulk/", people.bulk, name="new-people"),
    path("people/invitations/", people.invitations, name="invitations"),
    path("people/<id:pk>/", people.edit, name="person"),
    path("people/<id:pk>/access/", people.access, name="person-access"),
]
