from django.urls import path

from frontend.views import editor

urlpatterns = [path("versions/<id:pk>/editor/", editor.page, name="editor")]
