"""Errors as answers: a status, and a sentence for the page."""

import errno
from typing import Any

from starlette.exceptions import HTTPException
from starlette.requests import ClientDisconnect, Request
from starlette.responses import JSONResponse

from paretoshop.errors import InputError, ParetoshopError
from paretoshop.workspace.form import CounterOfferError, StaleError
from paretoshop.workspace.wording import on_page, with_plain_dates


def _refused(request: Request, error: Exception) -> JSONResponse:
    text = on_page(error, request.app.state.workspace.folder.uploads)
    body: dict[str, Any] = {"error": with_plain_dates(text)}
    if isinstance(error, CounterOfferError):
        body["offer"] = {"text": error.text, "fields": error.fields}
    return JSONResponse(body, 409 if isinstance(error, StaleError) else 422)


def _failed(request: Request, error: Exception) -> JSONResponse:
    folder = request.app.state.workspace.folder
    cause = error if isinstance(error, OSError) else error.__cause__
    if isinstance(cause, OSError) and cause.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG):
        text = (
            f"The disk that holds {folder.path} is full, so this was not saved. All that was saved "
            "before is safe. Make room, and try again."
        )
        return JSONResponse({"error": text}, 507)
    return JSONResponse({"error": f"Nothing was changed. {on_page(error, folder.uploads)}"}, 500)


def _not_served(request: Request, error: Exception) -> JSONResponse:
    if isinstance(error, HTTPException):
        return JSONResponse({"error": error.detail}, error.status_code)
    return JSONResponse({"error": "The request was cut short."}, 400)


def _crashed(request: Request, error: Exception) -> JSONResponse:
    text = "paretoshop has a fault here, which its terminal shows. All that was saved is safe."
    return JSONResponse({"error": text}, 500)


HANDLERS: dict[Any, Any] = {
    InputError: _refused,
    ParetoshopError: _failed,
    OSError: _failed,
    HTTPException: _not_served,
    ClientDisconnect: _not_served,
    Exception: _crashed,
}
