"""Reading an uploaded file. The route calls this, while it holds no database connection."""

from pathlib import PurePosixPath
from typing import Annotated, Literal

from fastapi import Depends, Query, Request
from starlette.datastructures import UploadFile

from service.api import bodies
from towerwatch import InputError
from towerwatch.formats import Options
from towerwatch.formats.bundles import Member, of_bytes
from towerwatch.formats.contents import split_names

MAX_UPLOAD_MB = 256
FIELD = "file"
DOCUMENTED = {
    "requestBody": {
        "required": True,
        "content": {
            "multipart/form-data": {
                "schema": {
                    "type": "object",
                    "required": [FIELD],
                    "properties": {FIELD: {"type": "string", "format": "binary"}},
                }
            }
        },
    }
}


Word = Annotated[str | None, Query(max_length=2000, pattern=r"^[^\x00]*$")]


async def _options(
    rate: Annotated[float | None, Query(description="In Hz, if the file has no times.")] = None,
    unit: Word = None,
    columns: Word = None,
    timezone: Word = None,
    date_order: Literal["dmy", "mdy"] | None = None,
    encoding: Word = None,
) -> Options:
    return Options(rate, unit, timezone, date_order, encoding, split_names(columns))


ReadOptions = Annotated[Options, Depends(_options)]


async def uploaded_file(request: Request) -> Member:
    bodies.allow(request, MAX_UPLOAD_MB)
    async with request.form(max_files=1) as form:
        file = form.get(FIELD)
        if not isinstance(file, UploadFile):
            raise InputError(f"send the record as multipart form data, in the field {FIELD!r}")
        return of_bytes(PurePosixPath(file.filename or "").name or "record", await file.read())
