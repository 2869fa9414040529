"""The application, put together."""

from importlib.metadata import version

from fastapi import FastAPI
from fastapi.responses import RedirectResponse
from fastapi_offline import FastAPIOffline

from service.api import problems
from service.api.routes import alerts, events, health, tokens, towers
from service.store.database import Database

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
    app.state.database = database
    problems.install(app)
    for module in (towers, events, alerts, tokens):
        app.include_router(module.router, prefix=PREFIX)
    app.include_router(health.router)
    app.add_api_route("/", _to_docs, include_in_schema=False)
    return app


async def _to_docs() -> RedirectResponse:
    return RedirectResponse("docs")
