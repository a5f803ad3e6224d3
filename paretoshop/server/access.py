"""Who may use the page: only a page that this server gave to a browser on this computer.

Any website can make a browser send requests to the loopback address. It shows in their `Origin`
or, if it has pointed a name of its own at that address, in their `Host`.
"""

import re

from starlette.datastructures import Headers, MutableHeaders
from starlette.responses import JSONResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send

_OWN_HOST = re.compile(r"(127\.0\.0\.1|localhost)(:[0-9]{1,5})?", re.IGNORECASE)
_HEADERS = {
    # The chart sets each job's colour as a style.
    "Content-Security-Policy": "default-src 'self'; style-src 'self' 'unsafe-inline'; "
    "base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
    "Cross-Origin-Resource-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
    "Cache-Control": "no-cache",
}


class OwnPageOnly:
    """Middleware that refuses foreign requests with status 403."""

    def __init__(self, app: ASGIApp) -> None:
        self._app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def send_guarded(message: Message) -> None:
            if message["type"] == "http.response.start":
                MutableHeaders(scope=message).update(_HEADERS)
            await send(message)

        app = self._app
        if scope["type"] == "http" and (cause := _refusal(scope)):
            app = JSONResponse({"error": cause}, 403)
        await app(scope, receive, send_guarded)


def _refusal(scope: Scope) -> str | None:
    headers = Headers(scope=scope)
    host = headers.get("host", "")
    if not _OWN_HOST.fullmatch(host):
        return "The planning page answers only at 127.0.0.1 and localhost."
    is_foreign = headers.get("origin", f"http://{host}").lower() != f"http://{host}".lower()
    is_foreign |= headers.get("sec-fetch-site", "none") not in ("same-origin", "none")
    is_link_to_page = scope["method"] in ("GET", "HEAD") and scope["path"] == "/"
    if is_foreign and not is_link_to_page:
        return "The planning page takes no requests from other websites."
    return None
