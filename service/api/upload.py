"""Reading an uploaded file. The route calls this, so that the token is checked first."""

from pathlib import PurePosixPath
from typing import Annotated, Literal

from fastapi import Depends, HTTPException, Query, Request
from starlette.datastructures import UploadFile
from starlette.types import Message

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
    received = 0

    def check(size: int) -> None:
        if size > MAX_UPLOAD_MB * 1_000_000:
            raise HTTPException(413, f"an upload may hold at most {MAX_UPLOAD_MB} MB")

    async def receive() -> Message:
        nonlocal received
        message = await request.receive()
        received += len(message.get("body", b""))
        check(received)
        return message

    check(int(request.headers.get("content-length", 0)))
    async with Request(request.scope, receive).form(max_files=1) as form:
        file = form.get(FIELD)
        if not isinstance(file, UploadFile):
            raise InputError(f"send the record as multipart form data, in the field {FIELD!r}")
        return of_bytes(PurePosixPath(file.filename or "").name or "record", await file.read())
