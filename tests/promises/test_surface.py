"""A program that was written against a release keeps working in every later one."""

import copy
from functools import cache

import pytest

from tests.promises import surface

RENEW = "something is new; `make promises` records it, for good"

document = cache(surface.openapi)


def test_no_name_flag_key_or_setting_has_gone():
    assert surface.broken(surface.promised_names(), surface.names()) == []
    assert surface.names() == surface.promised_names(), RENEW


def test_no_route_or_field_has_gone():
    offered = surface.routes(document())
    assert surface.broken(surface.promised_routes(), offered) == []
    assert offered == surface.promised_routes(), RENEW


def _alerts(api):
    return api["paths"]["/api/v1/alerts"]["get"]["parameters"]


def _schema(api, name):
    return api["components"]["schemas"][name]


@pytest.mark.parametrize(
    ("change", "is_a_break"),
    [
        (lambda api: api["paths"].pop("/api/v1/me"), True),
        (lambda api: _alerts(api).pop(), True),
        (lambda api: _alerts(api)[0].update(required=True), True),
        (lambda api: _alerts(api).append({"in": "query", "name": "n", "schema": {}}), False),
        (lambda api: _schema(api, "Alert")["properties"].pop("message"), True),
        (lambda api: _schema(api, "Alert")["properties"]["id"].update(type="string"), True),
        (lambda api: _schema(api, "Alert")["properties"].update(more={}), False),
        (lambda api: _schema(api, "Note").update(required=["note"]), True),
    ],
)
def test_the_guard_tells_a_break_from_an_addition(change, is_a_break):
    changed = copy.deepcopy(document())
    change(changed)
    found = surface.broken(surface.routes(document()), surface.routes(changed))
    assert bool(found) == is_a_break
