"""Listening on this computer's own address."""

import contextlib
import errno
import logging
import os
import socket
from collections.abc import Callable

import uvicorn

from planner.errors import InputError
from planner.web.app import create_app
from planner.wording import option

_LOOPBACK = "127.0.0.1"
_LAST_REPLIES = 1  # seconds that open requests get once the server is told to stop


def run_server(port: int, on_ready: Callable[[str], None]) -> None:
    """Serve until interrupted. `on_ready` is given the address."""
    logging.getLogger("python_multipart").setLevel(logging.CRITICAL)  # it quotes bytes of a malformed upload
    with _listener(port) as listener, contextlib.suppress(KeyboardInterrupt):
        address = f"http://{_LOOPBACK}:{listener.getsockname()[1]}"
        app = create_app(lambda: on_ready(address))

        class Server(uvicorn.Server):
            async def shutdown(self, sockets: list[socket.socket] | None = None) -> None:
                app.state.pool.close()  # first, or the server would wait for the work
                await super().shutdown(sockets)

        config = uvicorn.Config(
            app,
            log_level="error",
            access_log=False,
            proxy_headers=False,
            ws="none",
            timeout_graceful_shutdown=_LAST_REPLIES,
        )
        Server(config).run([listener])


def _listener(port: int) -> socket.socket:
    # Only where the protocol is named does asyncio turn off Nagle's delay, which is 40 ms a reply.
    listener = socket.socket(socket.AF_INET, socket.SOCK_STREAM, socket.IPPROTO_TCP)
    if os.name == "posix":  # on Windows, this would let two servers share the port
        listener.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
    try:
        listener.bind((_LOOPBACK, port))
        listener.listen()
    except OSError as error:
        listener.close()
        remedy = f"choose another, as in {option('port', port + 1 if 1024 <= port < 65535 else 9000)}"
        if error.errno == errno.EADDRINUSE:
            raise InputError(
                f"Port {port} is already in use. If the planner is running, open http://{_LOOPBACK}:{port}; "
                f"otherwise {remedy}."
            ) from None
        raise InputError(f"Port {port} cannot be used ({error.strerror}); {remedy}.") from None
    return listener
