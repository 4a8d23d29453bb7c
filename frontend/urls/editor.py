from django.urls import path

from frontend.views.editor import page as editor

urlpatterns = [path("versions/<id:pk>/editor/", editor.page, name="editor")]
