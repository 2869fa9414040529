"""The application, put together."""

import asyncio
from importlib.metadata import version

from fastapi import FastAPI
from fastapi_offline import FastAPIOffline
from starlette.middleware.gzip import GZipMiddleware

from service import dashboard
from service.api import bodies, browsers, metrics, problems, translation
from service.api.routes import (
    accounts,
    alerts,
    ambient,
    events,
    fleet,
    health,
    inspections,
    messages,
    model_updates,
    stations,
    tokens,
    towers,
)
from service.store.database import Database
from service.worker.calculators import starts_at_once
from service.worker.pool import Pool

REPORTS_AT_ONCE = 2

PREFIX = "/api/v1"


def create_app(database: Database) -> FastAPI:
    app = FastAPIOffline(
        title="towerwatch",
        version=version("towerwatch"),
        summary="Earthquakes, wave velocities and damage alerts of instrumented towers.",
        redoc_url=None,
        responses={"4XX": problems.DOCUMENTED, "5XX": problems.DOCUMENTED},
        generate_unique_id_function=lambda route: route.name,
        # Swagger UI would otherwise send the page's address to a public validator.
        swagger_ui_parameters={"validatorUrl": None, "defaultModelsExpandDepth": 0},
    )
    app.state.database, app.state.stopping = database, asyncio.Event()
    # What a report loads to draw its figures would stay in this process for good.
    app.state.apart = Pool(REPORTS_AT_ONCE).run if starts_at_once() else asyncio.to_thread
    problems.install(app)
    for module in (
        towers,
        fleet,
        inspections,
        events,
        ambient,
        model_updates,
        alerts,
        messages,
        tokens,
        accounts,
        stations,
    ):
        app.include_router(module.router, prefix=PREFIX)
    app.include_router(health.router)
    app.add_middleware(bodies.Gate)
    app.add_middleware(translation.Translation)
    app.add_middleware(GZipMiddleware, compresslevel=1)
    metrics.install(app)
    browsers.install(app)
    dashboard.install(app)
    return app
