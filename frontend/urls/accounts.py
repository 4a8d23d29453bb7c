from django.contrib.auth.views import LogoutView
from django.urls import path

from frontend.views.accounts import audit, passwords, people, single_sign_on
from frontend.views.accounts import own as accounts
from frontend.views.common import signed_in

urlpatterns = [
    path("sign-in/", accounts.SignIn.as_view(), name="sign-in"),
    path("sign-in/sso/", single_sign_on.start, name="sso"),
    path("sign-in/sso/done/", single_sign_on.finish, name="sso-done"),
    path("sign-in/forgotten/", passwords.forgotten, name="forgotten"),
    path("sign-out/", signed_in(LogoutView.as_view()), name="sign-out"),
    path("reset/<slug:uidb64>/<slug:token>/", passwords.Reset.as_view(), name="reset"),
    path("welcome/<slug:uidb64>/<slug:token>/", passwords.Welcome.as_view(), name="welcome"),
    path("account/", signed_in(accounts.Account.as_view()), name="account"),
    path("account/token/", accounts.token, name="token"),
    path("account/sso/", single_sign_on.link, name="sso-link"),
    path("audit/", audit.index, name="audit"),
    path("people/", people.index, name="people"),
    path("people/new/", people.edit, name="new-person"),
    path("people/bulk/", people.bulk, name="new-people"),
    path("people/invitations/", people.invitations, name="invitations"),
    path("people/<id:pk>/", people.edit, name="person"),
    path("people/<id:pk>/access/", people.access, name="person-access"),
]
