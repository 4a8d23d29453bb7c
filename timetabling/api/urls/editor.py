from django.urls import URLPattern, include, path

from timetabling.api.editor.base import EditorEndpoint
from timetabling.api.editor.exploring import ExploringViewSet
from timetabling.api.editor.reading import ReadingViewSet
from timetabling.api.editor.writing import WritingViewSet
from timetabling.api.permissions import AdminsWrite, PlannersWrite

CLASS = "classes/<id:class_id>/"


def _get(route: str, views: type[EditorEndpoint], action: str, name: str = "") -> URLPattern:
    view = views.as_view({"get": action})
    return path(route, view, name=name or f"editor-{action}")


def _post(views: type[EditorEndpoint], action: str, permission: type = PlannersWrite) -> URLPattern:
    view = views.as_view({"post": action}, permission_classes=[permission])
    return path(f"{action}/", view, name=f"editor-{action}")


routes = [
    _get("", ReadingViewSet, "overview", "editor"),
    *(_get(f"{name}/", ReadingViewSet, name) for name in ("subjects", "week", "changes", "log")),
    _get(CLASS, ExploringViewSet, "describe", "editor-class"),
    _get(f"{CLASS}options/", ExploringViewSet, "places", "editor-options"),
    _get(f"{CLASS}suggestions/", ExploringViewSet, "suggestions"),
    _get(f"{CLASS}students/", ExploringViewSet, "students"),
    _get(f"{CLASS}students/<id:student>/", ExploringViewSet, "sections"),
    _post(ExploringViewSet, "preview"),
    *(_post(WritingViewSet, name) for name in ("apply", "undo", "redo", "pins", "copy")),
    _post(WritingViewSet, "improve", AdminsWrite),
]

urlpatterns = [path("versions/<id:pk>/editor/", include(routes))]
