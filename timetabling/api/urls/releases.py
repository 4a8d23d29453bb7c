from rest_framework.routers import SimpleRouter

from timetabling.api.releases.feed_links import FeedLinkViewSet
from timetabling.api.releases.views import PublishingViewSet, ReleaseViewSet

router = SimpleRouter(use_regex_path=False)
router.register("versions", PublishingViewSet, basename="version")
router.register("releases", ReleaseViewSet, basename="release")
router.register("feed-links", FeedLinkViewSet, basename="feed-link")

urlpatterns = router.urls
