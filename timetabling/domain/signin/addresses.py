"""Where a request comes from, and where this site is."""

from ipaddress import IPv6Address, IPv6Network, ip_address

from django.conf import settings
from django.http import HttpRequest


def client_address(request: HttpRequest) -> str:
    """Each of our proxies appends its peer to X-Forwarded-For. What stands before may be forged."""
    hops = request.META.get("HTTP_X_FORWARDED_FOR", "").split(",")
    forwarded = hops[-settings.PROXIES] if 0 < settings.PROXIES <= len(hops) else ""
    return _network(forwarded.strip()) or _network(request.META.get("REMOTE_ADDR", ""))


def _network(text: str) -> str:
    if text.startswith("["):  # some proxies add the port
        text = text[1:].partition("]")[0]
    elif text.count(":") == 1:
        text = text.partition(":")[0]
    try:
        address = ip_address(text)
    except ValueError:
        return ""
    if isinstance(address, IPv6Address):  # one machine can use a whole /64
        return str(address.ipv4_mapped or IPv6Network((int(address), 64), strict=False))
    return str(address)


def site_address(request: HttpRequest, path: str) -> str:
    """For the visitor's own use. A mailed link never takes its host from a request."""
    return settings.SITE_URL + path if settings.SITE_URL else request.build_absolute_uri(path)
