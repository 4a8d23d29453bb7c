"""What the editor's endpoints share."""

from functools import cached_property
from typing import cast

from django.contrib.auth.models import User
from django.http import Http404
from rest_framework.response import Response

from timetabling.api.editor.presenting import Json, Presenter, change
from timetabling.api.endpoints import Endpoint
from timetabling.domain.moves.news import news_since
from timetabling.domain.moves.undoing import next_to_reverse
from timetabling.domain.moves.warm import workspace_of
from timetabling.models import Timetable


class EditorEndpoint(Endpoint):
    queryset = Timetable.objects.select_related("term")

    @cached_property
    def timetable(self) -> Timetable:
        return self.get_object()

    @property
    def user(self) -> User:
        return cast(User, self.request.user)

    def handle_exception(self, exc: Exception) -> Response:
        deleted_meanwhile = isinstance(exc, Timetable.DoesNotExist)
        return super().handle_exception(Http404() if deleted_meanwhile else exc)

    def presenter(self) -> Presenter:
        return Presenter(workspace_of(self.timetable), self.user)

    def with_class(self, klass: int) -> tuple[Presenter, int]:
        show = self.presenter()
        if klass not in show.space.register.classes:
            raise Http404
        return show, show.space.register.classes[klass]

    def state(self, show: Presenter) -> Json:
        undo, redo = (next_to_reverse(self.user, self.timetable, redo=r) for r in (False, True))
        return {
            "revision": show.space.revision,
            "epoch": show.space.epoch,
            "figures": show.space.figures,
            "undo": undo.summary if undo else None,
            "redo": redo.summary if redo else None,
        }

    def news(self, show: Presenter, revision: int, epoch: str) -> Json:
        news = news_since(self.timetable, show.space, revision, epoch)
        return self.state(show) | {
            "reload": news.reload,
            "changes": [change(move, self.user) for move in news.moves],
            "classes": [show.klass(c) for c in news.classes],
        }
