from django.urls import path

from frontend.views import feeds
from frontend.views.releases import pages as releases
from frontend.views.releases import publishing

urlpatterns = [
    path("versions/<id:pk>/publish/", publishing.publish, name="publish"),
    path("terms/<id:pk>/withdraw/", publishing.withdraw, name="withdraw"),
    path("terms/<id:pk>/releases/", releases.index, name="releases"),
    path("releases/<id:pk>/", releases.detail, name="release"),
    path("releases/<id:pk>/restore/", publishing.restore, name="restore-release"),
    path("releases/<id:pk>/resend/", releases.resend, name="resend-mail"),
    path("me/calendars/", feeds.links, name="feed-links"),
]
