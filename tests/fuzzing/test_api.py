"""No request to the API causes a server error, from Schemathesis or with odd values."""

import re
from contextlib import suppress
from urllib.parse import parse_qsl, urlencode

import hypothesis
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from drf_spectacular.generators import SchemaGenerator
from hypothesis.errors import Unsatisfiable

from tests.access.walking import routes
from tests.fuzzing import sending
from tests.fuzzing.bodies import example_of
from tests.fuzzing.campaign import DEEP, EFFORT, SEED, chance
from tests.fuzzing.sending import aftermath, as_form, as_json, send, some

JSON = "application/json"
ROUTES = list(routes())


@pytest.fixture(scope="module")
def schema():
    return SchemaGenerator().get_schema(public=True)


class Operation:
    """An operation of the schema, with the address of a real row and a body that may well work."""

    def __init__(self, schema, path, method, samples, client):
        self.path, self.method, self.stated = path, method, schema["paths"][path][method]
        route = re.sub(r"{\w+}", "ID", path[1:])
        template = next(template for name, template, _ in ROUTES if name == route)
        self.address, _, query = samples.address(template).partition("?")
        self.query = dict(parse_qsl(query))
        content = self.stated.get("requestBody", {}).get("content", {})
        self.parameters = [
            p["name"] for p in self.stated.get("parameters", ()) if p["in"] == "query"
        ]
        self.takes_input = bool(content or self.parameters)
        self.takes_json, self.body, self.full = JSON in content, {}, {}
        if content:
            shape = content.get(JSON, next(iter(content.values())))["schema"]
            self.full = example_of(schema, shape, samples.ids, everything=True)
            self.body = example_of(schema, shape, samples.ids)
            if samples.covers(route):
                self.body |= samples.body(route, f"{self.address}?{query}", client)

    def request(self, query, body):
        address = f"{self.address}?{urlencode(self.query | query, True, errors='surrogatepass')}"
        if isinstance(body, bytes):
            return self.method, address, body, JSON
        if self.takes_json or not isinstance(body, dict):
            return self.method, address, as_json(body), JSON
        return self.method, address, as_form({name: _part(name, v) for name, v in body.items()})


def _part(name, value):
    data = value if isinstance(value, bytes) else str(value).encode(errors="surrogatepass")
    return SimpleUploadedFile("file.csv", data) if name.startswith("file") else data


@pytest.fixture
def operations(schema, samples, admin_client):
    return [
        Operation(schema, path, method, samples, admin_client)
        for path, methods in schema["paths"].items()
        for method in methods
    ]


def generated(operation, mode, count):
    cases, ids = [], dict.fromkeys(re.findall(r"{(\w+)}", operation.path), 1)  # replaced later

    @hypothesis.seed(SEED)
    @hypothesis.settings(
        max_examples=count,
        derandomize=False,
        phases=[hypothesis.Phase.generate],
        suppress_health_check=list(hypothesis.HealthCheck),
    )
    @hypothesis.given(operation.as_strategy(mode, path_parameters=ids))
    def collect(case):
        cases.append(case)

    with suppress(Unsatisfiable):  # the operation takes nothing that could be wrong
        collect()
    return cases


def test_schemathesis(schema, operations, samples, admin_client, campaign):
    import schemathesis
    from schemathesis.core import NotSet

    loaded = schemathesis.openapi.from_dict(schema)
    for number, one in enumerate(operations if DEEP else some(operations, 25, "operations")):
        campaign.counts["operations"] += 1
        modes, rng = list(schemathesis.GenerationMode), chance(one.path, one.method)
        if not DEEP or not one.takes_input:
            modes = [modes[number % 2] if one.takes_input else schemathesis.GenerationMode.POSITIVE]
        for mode in modes:
            for case in generated(
                loaded[one.path][one.method], mode, EFFORT + 1 if one.takes_input else 1
            ):
                query = case.query if isinstance(case.query, dict) else {}
                body = {} if isinstance(case.body, NotSet) else case.body
                if rng.random() < 0.8:  # or nearly all would be refused for their ids
                    query = query | {"term": samples.ids["terms"]}
                    if isinstance(body, dict) and body:
                        body = one.body | dict(rng.sample(list(body.items()), min(2, len(body))))
                request, note = one.request(query, body), repr(body)
                send(campaign, admin_client, *request, then=aftermath(samples), note=note)
    campaign.check()
    assert campaign.counts["2xx"] > campaign.counts["404"]


@pytest.mark.slow
def test_odd_values(operations, samples, admin_client, campaign):
    cases = []
    for one in operations:
        cases += [(one, name, None, text) for name in one.parameters for text in sending.TEXTS]
        for place in sending.places_in(one.full | one.body):
            if place[0] in one.full:
                cases += [(one, None, place, value) for value in sending.VALUES]
        if one.method != "get":
            cases += [(one, None, None, document) for document in sending.DOCUMENTS]
    for one, name, place, odd in some(cases, 200, "api"):
        body = one.body if name else odd
        if place:
            body = sending.replaced({place[0]: one.full[place[0]]} | one.body, place, odd)
        request, note = one.request({name: odd} if name else {}, body), f"{place}={odd!r:.40}"
        send(campaign, admin_client, *request, then=aftermath(samples), note=note)
    campaign.check()
    assert campaign.counts["2xx"] > campaign.counts["404"]
