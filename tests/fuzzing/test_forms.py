"""Odd values in each field of each form, and in each parameter of each link."""

from urllib.parse import parse_qsl, urlencode, urljoin, urlsplit

from tests.fuzzing import terms
from tests.fuzzing.campaign import DEEP
from tests.fuzzing.crawling import addresses, crawl
from tests.fuzzing.sending import TEXTS, aftermath, as_form, send, some


def requests_on(address, document):
    """Each as its method, its address, what it sends, and the names of its fields."""
    query = dict(parse_qsl(urlsplit(address).query))
    yield "get", urlsplit(address).path, query, {*query, "page", "q"}
    for form in () if document is None else document.forms:
        target = urljoin(address, form.get("hx-post") or form.action or "")
        method = "post" if form.get("hx-post") else form.method.lower()
        names = set(form.xpath(".//@name")) - {"csrfmiddlewaretoken"}
        values = {name: value for name, value in form.form_values() if name in names}
        for field in form.xpath(".//input[@required and not(@value)]"):
            values[field.name] = {"date": "2027-03-01", "time": "09:00"}.get(field.type, "5")
        pressed = [{b.get("name"): b.get("value", "")} for b in form.xpath(".//button[@name]")]
        for button in pressed[:3] or [{}]:
            yield method, target, values | button, names


def test_no_value_causes_a_server_error(samples, admin_client, campaign):
    starts, cases = addresses(samples), {}
    if DEEP:
        school, teachers = terms.add_school(), terms.add_teachers()
        terms.run_phases(admin_client, teachers)
        starts = terms.starts_of(school, teachers) + starts
    pages = [start for start in starts if not start.startswith("/api/")]
    pages = pages if DEEP else some(pages, 40, "pages")
    for address, _, document in crawl(admin_client, pages, "" if DEEP else "do="):
        for method, target, values, names in requests_on(address, document):
            for name in sorted(names)[:40]:
                cases.setdefault((method, urlsplit(target).path, name), (target, values))
    campaign.counts["fields"] = len(cases)
    odd = [(*key, *case, text) for key, case in cases.items() for text in TEXTS]
    for method, path, name, target, values, text in some(odd, 100, "forms"):
        sent, note = values | {name: text}, f"{name}={text!r:.40}"
        if method == "get":
            send(campaign, admin_client, method, f"{path}?{urlencode(sent)}", note=note)
        else:
            body, then = as_form(sent), aftermath(samples)
            send(campaign, admin_client, method, target, body, then=then, note=note)
    campaign.check()
    assert campaign.counts["2xx"] > campaign.counts["404"]
