from django.urls import path

from timetabling.api.tokens import TokenView

urlpatterns = [path("token/", TokenView.as_view(), name="token")]
