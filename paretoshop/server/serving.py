"""Runs the server on the loopback address."""

import errno
import os
import socket
import threading
import webbrowser
from collections.abc import Callable
from contextlib import ExitStack, closing
from pathlib import Path

import uvicorn
from filelock import FileLock, Timeout

from jssp_instances.messages import Message, Option
from paretoshop.errors import InputError
from paretoshop.server.app import make_app
from paretoshop.workspace.workspace import Workspace

LOOPBACK, USUAL_PORT = "127.0.0.1", 8642
_LOCK = ".serving"


def serve(
    folder: Path, port: int | None, announce: Callable[[str], None], *, opens_browser: bool
) -> None:
    """Serve a folder until a signal comes. `announce` gets the address, once that answers."""
    with ExitStack() as stack:
        listener = stack.enter_context(_listener(port))
        stack.callback(_locked(folder).release)
        workspace = stack.enter_context(closing(Workspace(folder)))
        app = make_app(workspace, lambda: server.should_exit)
        server = uvicorn.Server(
            uvicorn.Config(
                app,
                log_level="warning",
                proxy_headers=False,
                server_header=False,
                ws="none",
                timeout_graceful_shutdown=5,
            )
        )
        address = f"http://{LOOPBACK}:{listener.getsockname()[1]}/"
        announce(address)
        if opens_browser:  # a browser in the terminal would block
            threading.Thread(target=webbrowser.open, args=[address], daemon=True).start()
        server.run([listener])


def _listener(port: int | None) -> socket.socket:
    """Connections wait in its queue until the server runs."""
    try:
        # asyncio only sends small answers without delay if the socket names its protocol.
        listener = socket.create_server((LOOPBACK, USUAL_PORT if port is None else port))
        return socket.socket(
            socket.AF_INET, socket.SOCK_STREAM, socket.IPPROTO_TCP, listener.detach()
        )
    except OSError as error:
        if port is None:
            return _listener(0)
        is_taken = error.errno == errno.EADDRINUSE
        cause = "is in use by another program" if is_taken else f"cannot be used: {_cause(error)}"
        remedy = Message("; choose another with ", Option("port"), ", or leave that out")
        raise InputError(Message(f"port {port} {cause}", remedy)) from None


def _locked(folder: Path) -> FileLock:
    """The commands have a lock of their own, so they can write plans here meanwhile."""
    lock = FileLock(folder / _LOCK, timeout=0)
    try:
        folder.mkdir(parents=True, exist_ok=True)
        lock.acquire()
    except Timeout:
        raise InputError(f"{folder}: another `paretoshop serve` has this folder open") from None
    except OSError as error:
        cause = "it is a file" if isinstance(error, FileExistsError) else _cause(error)
        raise InputError(f"{folder}: cannot be used as the page's folder: {cause}") from error
    return lock


def _cause(error: OSError) -> str:
    return os.strerror(error.errno) if error.errno else str(error)
