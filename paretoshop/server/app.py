"""The server's addresses. Each request takes the workspace's lock, in a thread of its own."""

import asyncio
import json
import mimetypes
from collections.abc import AsyncIterator, Awaitable, Callable
from functools import cache
from typing import Any

import orjson
from jinja2 import ChoiceLoader, Environment, PackageLoader
from starlette.applications import Starlette
from starlette.concurrency import run_in_threadpool
from starlette.exceptions import HTTPException
from starlette.middleware import Middleware
from starlette.requests import Request
from starlette.responses import HTMLResponse, Response, StreamingResponse
from starlette.routing import Mount, Route
from starlette.staticfiles import StaticFiles

from jssp_instances.errors import InputError, shown
from paretoshop.server import downloads
from paretoshop.server.access import OwnPageOnly
from paretoshop.server.refusals import HANDLERS
from paretoshop.server.views.orders import orders_view
from paretoshop.server.views.overview import UPLOAD_MEGABYTES, overview
from paretoshop.server.views.plans import plan_view, versions_view
from paretoshop.server.views.searches import proposal_view, search_progress
from paretoshop.server.views.standing import standing_view
from paretoshop.workspace.comparing import comparison
from paretoshop.workspace.form import Form
from paretoshop.workspace.workspace import Workspace

_LONGEST_FORM = 2**20
_SECONDS_BETWEEN_EVENTS = 0.15
_ON_THE_BOARD = ("move", "pin", "unpin")

#: Returns JSON data or a response. The form has the body, the query and the parts of the path.
Action = Callable[[Workspace, Form], Any]


def make_app(workspace: Workspace, is_closing: Callable[[], bool]) -> Starlette:
    """Return the application. Its streams of events end once the server `is_closing`."""
    mimetypes.add_type("text/javascript", ".js")  # Windows may have it registered as plain text
    views: dict[str, Action] = {
        "overview": lambda workspace, _: overview(workspace),
        "orders": lambda workspace, _: orders_view(workspace.context),
        "standing": lambda workspace, _: standing_view(workspace.context),
        "versions": lambda workspace, _: versions_view(workspace.context),
        "plan": lambda workspace, form: plan_view(workspace.context, form.verbatim("version")),
        "proposal": proposal_view,
    }
    actions: dict[str, Action] = {
        "changes/{change}": _change,
        "search": _search,
        "search/stop": _stop,
        "search/discard": _discard,
    }
    routes = [
        Route("/", _page),
        *(Route(f"/api/{path}", _endpoint(view)) for path, view in views.items()),
        *(Route(f"/api/{path}", _endpoint(act), methods=["POST"]) for path, act in actions.items()),
        Route("/api/files", _upload, methods=["POST"]),
        Route("/api/search/events", _events),
        Route("/download/{file}", _endpoint(downloads.download)),
        # These paths mirror the source's, so that one module finds another in both.
        Mount("/server/assets", StaticFiles(packages=[("paretoshop.server", "assets")])),
        Mount("/report/assets", StaticFiles(packages=[("paretoshop.report", "assets")])),
    ]
    app = Starlette(
        routes=routes, middleware=[Middleware(OwnPageOnly)], exception_handlers=HANDLERS
    )
    app.state.workspace, app.state.is_closing = workspace, is_closing
    return app


def _change(workspace: Workspace, form: Form) -> dict[str, Any]:
    """A change on the board is answered with the new plan, and a move with what it costs too."""
    kind, before = form.verbatim("change"), workspace.context
    workspace.change(kind, form)
    answer: dict[str, Any] = {"overview": overview(workspace)}
    if kind in _ON_THE_BOARD:
        answer["plan"] = plan_view(workspace.context)
    if kind == "move":
        answer["comparison"] = comparison(before.plan, workspace.context.plan)
    return answer


def _search(workspace: Workspace, form: Form) -> dict[str, Any]:
    workspace.start_search(form)
    return {"overview": overview(workspace)}


def _stop(workspace: Workspace, form: Form) -> dict[str, Any]:
    workspace.search_of(form.index("search")).stop()
    return {"overview": overview(workspace)}


def _discard(workspace: Workspace, form: Form) -> dict[str, Any]:
    workspace.search_of(form.index("search"))
    workspace.discard_search()
    return {"overview": overview(workspace)}


def _endpoint(action: Action) -> Callable[[Request], Awaitable[Response]]:
    async def endpoint(request: Request) -> Response:
        fields = {**request.query_params, **await _json(request), **request.path_params}
        return await _answer(request, lambda workspace: action(workspace, Form(fields)))

    return endpoint


async def _upload(request: Request) -> Response:
    name = request.query_params.get("name", "")
    too_large = (
        f"{shown(name)} is larger than {UPLOAD_MEGABYTES} MB, which is the limit for a file."
    )
    content = await _body(request, UPLOAD_MEGABYTES * 10**6, too_large)
    return await _answer(request, lambda own: {"file": own.folder.save_upload(name, content)})


async def _answer(request: Request, work: Callable[[Workspace], Any]) -> Response:
    workspace: Workspace = request.app.state.workspace

    def locked() -> Response:
        with workspace.lock:
            data = work(workspace)
        if isinstance(data, Response):
            return data
        return Response(_encoded(data), media_type="application/json")

    return await run_in_threadpool(locked)


def _encoded(data: object) -> bytes:
    try:
        return orjson.dumps(data, default=list, option=orjson.OPT_NON_STR_KEYS)
    except TypeError:  # an integer of more than 64 bits, or text that is no Unicode
        return json.dumps(data).encode()


async def _json(request: Request) -> dict[str, Any]:
    try:
        data = orjson.loads(await _body(request, _LONGEST_FORM, "The request is too long.") or "{}")
    except ValueError:
        data = None
    if not isinstance(data, dict):
        raise InputError("the request must be a JSON object")
    return data


async def _body(request: Request, limit: int, too_large: str) -> bytes:
    if int(request.headers.get("content-length", 0)) > limit:
        raise HTTPException(413, too_large)
    content = bytearray()
    async for chunk in request.stream():
        content += chunk
        if len(content) > limit:
            raise HTTPException(413, too_large)
    return bytes(content)


async def _events(request: Request) -> Response:
    """Tell of the search until it has ended. This needs no lock, as it only reads."""
    state = request.app.state

    async def events() -> AsyncIterator[bytes]:
        while not state.is_closing():
            progress = search_progress(state.workspace.search)
            yield b"data: " + _encoded(progress) + b"\n\n"
            if progress is None or progress["phase"] == "ended":
                return
            await asyncio.sleep(_SECONDS_BETWEEN_EVENTS)

    return StreamingResponse(events(), media_type="text/event-stream")


def _page(request: Request) -> Response:
    return HTMLResponse(_index())


@cache
def _index() -> str:
    loaders = [PackageLoader(f"paretoshop.{each}", "assets") for each in ("server", "report")]
    templates = Environment(loader=ChoiceLoader(loaders), autoescape=True)
    return templates.get_template("index.html").render()
