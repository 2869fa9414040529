"""Reading an uploaded file. The route calls this, so that the token is checked first."""

from fastapi import HTTPException, Request
from starlette.datastructures import UploadFile
from starlette.types import Message

from towerwatch import InputError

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


async def uploaded_file(request: Request) -> bytes:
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
        return await file.read()
