"""Prometheus metrics. All but the request times come from the store, so any API gives the same."""

import time
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from typing import get_args

from fastapi import FastAPI, Request, Response
from fastapi.responses import PlainTextResponse
from prometheus_client import CollectorRegistry, Histogram, Metric, generate_latest
from prometheus_client.core import GaugeMetricFamily
from prometheus_client.exposition import CONTENT_TYPE_PLAIN_0_0_4
from prometheus_client.registry import Collector
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from service.api.dependencies import Transaction, Viewer
from service.schemas.towers import TowerState
from service.store import counts, towers
from service.store.rows import every
from service.tower_state import Sensing
from towerwatch.core.status import Status

BUCKETS_S = (0.01, 0.03, 0.1, 0.3, 1, 3, 10)
METHODS = ("GET", "POST", "PUT", "DELETE")


def install(app: FastAPI) -> None:
    app.state.registry = CollectorRegistry()
    seconds = Histogram(
        "towerwatch_request_seconds",
        "Until this process began its answer.",
        ["method", "route", "status"],
        buckets=BUCKETS_S,
        registry=app.state.registry,
    )
    app.add_middleware(_Timer, seconds=seconds)
    app.get("/metrics", tags=["health"], response_class=PlainTextResponse)(get_metrics)


async def get_metrics(viewer: Viewer, request: Request, connection: Transaction) -> Response:
    """In Prometheus's text format. A token that is limited to towers gets only theirs."""
    rows = await every(partial(towers.listed, connection, among=viewer["tower_ids"]))
    states = [TowerState.of(row) for row in rows]
    if viewer["tower_ids"] is not None:
        text = generate_latest(_Snapshot([*_of_towers(states)]))
        return Response(text, media_type=CONTENT_TYPE_PLAIN_0_0_4)
    stored = [
        *_of_towers(states),
        _gauge(
            "open_alerts",
            "Alerts that are not resolved.",
            ["kind", "severity", "acknowledged"],
            await counts.open_alerts(connection),
        ),
        _gauge("jobs", "Jobs in the queue.", ["status"], await counts.jobs(connection)),
        _gauge(
            "pending_messages",
            "Messages in the outbox.",
            ["destination"],
            await counts.pending_messages(connection),
        ),
    ]
    text = generate_latest(_Snapshot(stored)) + generate_latest(request.app.state.registry)
    return Response(text, media_type=CONTENT_TYPE_PLAIN_0_0_4)


def _of_towers(states: Sequence[TowerState]) -> Iterator[Metric]:
    zeros = dict.fromkeys(get_args(Status), 0)
    statuses = [(t.id, *each) for t in states for each in (zeros | {t.status: 1}).items()]
    yield _gauge("tower_status", "1 for the tower's status.", ["tower", "status"], statuses)
    sensing = [
        (t.id, state, t.sensors.state == state) for t in states for state in get_args(Sensing)
    ]
    yield _gauge("tower_sensors", "1 for the state of its sensors.", ["tower", "state"], sensing)
    for name, times in {
        "last_earthquake": [(t.id, t.last_event_time) for t in states],
        "last_report": [(t.id, t.sensors.reported_at) for t in states],
    }.items():
        known = [(tower, moment.timestamp()) for tower, moment in times if moment]
        yield _gauge(f"tower_{name}_timestamp_seconds", "Since 1970.", ["tower"], known)


def _gauge(name: str, text: str, labels: list[str], rows: Iterable[Sequence[object]]) -> Metric:
    gauge = GaugeMetricFamily(f"towerwatch_{name}", text, labels=labels)
    for *values, number in rows:
        assert isinstance(number, int | float)
        gauge.add_metric([str(value) for value in values], float(number))
    return gauge


@dataclass(frozen=True)
class _Snapshot(Collector):
    metrics: list[Metric]

    def collect(self) -> list[Metric]:
        return self.metrics


class _Timer:
    def __init__(self, app: ASGIApp, seconds: Histogram) -> None:
        self._app, self._seconds = app, seconds

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        started_s = time.perf_counter()

        async def timed(message: Message) -> None:
            if message["type"] == "http.response.start":
                # Names, not paths: a caller must not be able to make up new series.
                method = scope["method"] if scope["method"] in METHODS else "other"
                route = getattr(scope.get("route"), "name", None) or "other"
                series = self._seconds.labels(method, route, message["status"])
                series.observe(time.perf_counter() - started_s)
            await send(message)

        await self._app(scope, receive, timed)
