"""The API keeps every operation, parameter, field and choice of each released schema."""

import gzip
import json
from copy import deepcopy
from pathlib import Path

import pytest
from drf_spectacular.generators import SchemaGenerator

RELEASED = sorted(Path(__file__).with_name("schemas").glob("*.json.gz"))
REQUIRED = "is required"


def read(path):
    return json.loads(gzip.decompress(path.read_bytes()))


def facts(schema):
    """Pairs of a place and what is said of it. Components' names play no part."""

    def walk(node, place, sent, within=()):
        if name := node.get("$ref", "").rpartition("/")[2]:
            if name not in within:
                yield from walk(schema["components"]["schemas"][name], place, sent, (*within, name))
            return
        yield place, "exists"
        yield from ((place, f"is {kind}") for kind in [node.get("type")] if kind)
        yield from ((place, f"may be {value}") for value in node.get("enum", ()))
        if sent:
            yield from (((*place, name), REQUIRED) for name in node.get("required", ()))
        for name, inner in node.get("properties", {}).items():
            yield from walk(inner, (*place, name), sent, within)
        if "items" in node:
            yield from walk(node["items"], (*place, "[]"), sent, within)
        for inner in (*node.get("allOf", ()), *node.get("oneOf", ())):
            yield from walk(inner, place, sent, within)

    for path, operations in schema["paths"].items():
        for method, operation in operations.items():
            yield (call := (method, path)), "exists"
            for parameter in operation.get("parameters", ()):
                yield from walk(parameter["schema"], place := (*call, parameter["name"]), True)
                if parameter.get("required"):
                    yield place, REQUIRED
            bodies = {"request": operation.get("requestBody", {}), **operation["responses"]}
            for name, body in bodies.items():
                for media, content in body.get("content", {}).items():
                    yield from walk(content["schema"], (*call, name, media), name == "request")


def breaches(old, new):
    before, after = set(facts(old)), set(facts(new))
    lost = {(place, said) for place, said in before - after if said != REQUIRED}
    demanded = {
        (place, said)
        for place, said in after - before
        if said == REQUIRED and (place[:-1], "exists") in before
    }
    return sorted(f"{' '.join(place)} {said}" for place, said in lost | demanded)


@pytest.mark.parametrize("path", RELEASED, ids=lambda path: path.name)
def test_the_api_has_only_grown(path):
    present = json.loads(json.dumps(SchemaGenerator().get_schema(public=True), default=str))
    assert breaches(read(path), present) == []


def test_a_lost_field_or_choice_and_a_new_demand_are_noticed():
    old = read(RELEASED[0])
    new = deepcopy(old)
    components = new["components"]["schemas"]
    components["FeedLink"]["properties"]["more"] = {"type": "string"}
    assert breaches(old, new) == []
    del components["FeedLink"]["properties"]["address"]
    components["NewFeedLinkKindEnum"]["enum"].remove("room")
    components["NewFeedLinkRequest"]["required"].append("subject")
    assert {
        "post /api/feed-links/ 201 application/json address exists",
        "post /api/feed-links/ request application/json kind may be room",
        "post /api/feed-links/ request application/json subject is required",
    } <= set(breaches(old, new))
