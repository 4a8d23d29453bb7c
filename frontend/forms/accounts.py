"""Django's forms, with every password checked under the throttle."""

from typing import Any

from django import forms
from django.contrib.auth.forms import AuthenticationForm, PasswordChangeForm, SetPasswordForm
from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _

from timetabling.domain.people.accounts import choose_password
from timetabling.domain.signin.passwords import account_with_password


class SignInForm(AuthenticationForm):
    request: HttpRequest

    def clean(self) -> dict[str, Any]:
        if not self.errors:
            self.user_cache = account_with_password(self.request, **self.cleaned_data)
            if self.user_cache is None:
                raise self.get_invalid_login_error()
        return self.cleaned_data


class ChosenPasswordForm(SetPasswordForm):
    def save(self, commit: bool = True) -> Any:
        choose_password(self.user, self.cleaned_data["new_password1"])
        return self.user


class NewPasswordForm(ChosenPasswordForm, PasswordChangeForm):
    def __init__(self, request: HttpRequest, **options: Any) -> None:
        super().__init__(**options)
        self.request = request

    def clean_old_password(self) -> str:
        password = self.cleaned_data["old_password"]
        if not account_with_password(self.request, self.user.get_username(), password):
            raise forms.ValidationError(self.error_messages["password_incorrect"])
        return password


class ForgottenForm(forms.Form):
    name = forms.CharField(
        label=_("Username or email"),
        max_length=254,
        widget=forms.TextInput({"autocomplete": "username", "autofocus": True}),
    )
