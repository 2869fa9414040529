"""Every error leaves the API as an RFC 9457 problem document."""

from collections.abc import Mapping
from http import HTTPStatus

from fastapi import FastAPI, Request
from fastapi.exceptions import RequestValidationError
from fastapi.responses import JSONResponse
from sqlalchemy.exc import DBAPIError
from starlette.exceptions import HTTPException
from starlette.requests import ClientDisconnect

from service.schemas.common import Problem
from service.store.database import is_outage
from service.store.rows import ConflictError, NotFoundError
from towerwatch import InputError

MEDIA_TYPE = "application/problem+json"
DOCUMENTED = {
    "description": "A problem document that names the cause.",
    "content": {MEDIA_TYPE: {"schema": Problem.model_json_schema()}},
}


def install(app: FastAPI) -> None:
    expected = (HTTPException, RequestValidationError, InputError, NotFoundError, ConflictError)
    for kind in (*expected, ClientDisconnect, DBAPIError, Exception):
        app.add_exception_handler(kind, _respond)


def _respond(_: Request, error: Exception) -> JSONResponse:
    match error:
        case HTTPException():
            return problem(error.status_code, error.detail, error.headers)
        case RequestValidationError():
            first = error.errors()[0]
            return problem(422, f"{'.'.join(map(str, first['loc']))}: {first['msg']}")
        case InputError():
            return problem(422, str(error))
        case NotFoundError():
            return problem(404, str(error))
        case ConflictError():
            return problem(409, str(error))
        case ClientDisconnect():
            return problem(400, "the request broke off")
        case DBAPIError() if is_outage(error):
            return problem(503, "the database cannot be reached")
    return problem(500, "something went wrong; the service's log has the cause")


def problem(status: int, detail: str, headers: Mapping[str, str] | None = None) -> JSONResponse:
    printable = detail.encode(errors="replace").decode()
    document = Problem(title=HTTPStatus(status).phrase, status=status, detail=printable)
    return JSONResponse(document.model_dump(), status, headers, MEDIA_TYPE)
