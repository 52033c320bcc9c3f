"""What every request must pass: it comes from this computer's user, and is not too large."""

import re

from starlette.datastructures import Headers, MutableHeaders
from starlette.exceptions import HTTPException
from starlette.responses import JSONResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send

UPLOAD_MEGABYTES = 200  # a log of some three million calls
UPLOAD_BYTES = UPLOAD_MEGABYTES * 2**20
TOO_LARGE = (
    f"The upload is larger than the limit of {UPLOAD_MEGABYTES} MB; split the file, or give it to the "
    "planner command."
)
_OWN_NAMES = ("127.0.0.1", "localhost")
_REPLY_HEADERS = {
    # Plotly writes style attributes, and makes a chart's picture from a blob.
    "Content-Security-Policy": "default-src 'self'; style-src 'self' 'unsafe-inline'; "
    "img-src 'self' data: blob:; frame-ancestors 'none'; base-uri 'none'; form-action 'none'",
    "Cross-Origin-Opener-Policy": "same-origin",
    "Cross-Origin-Resource-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
}


class Guard:
    """ASGI middleware."""

    def __init__(self, app: ASGIApp) -> None:
        self.app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            return await self.app(scope, receive, send)
        headers, received = Headers(scope=scope), 0

        async def receive_counted() -> Message:
            nonlocal received
            message = await receive()
            received += len(message.get("body", b""))
            if received > UPLOAD_BYTES:
                raise HTTPException(413, TOO_LARGE)
            return message

        async def send_marked(message: Message) -> None:
            if message["type"] == "http.response.start":
                caching = "no-cache" if scope["path"].startswith("/static/") else "no-store"
                MutableHeaders(scope=message).update(_REPLY_HEADERS | {"Cache-Control": caching})
            await send(message)

        reply: ASGIApp = self.app
        if _is_foreign(headers, is_front_page=(scope["method"], scope["path"]) == ("GET", "/")):
            reply = JSONResponse({"error": "The planner answers only its own page and local programs."}, 403)
        elif int(headers.get("content-length", 0)) > UPLOAD_BYTES:
            reply = JSONResponse({"error": TOO_LARGE}, 413)
        await reply(scope, receive_counted, send_marked)


def _is_foreign(headers: Headers, *, is_front_page: bool) -> bool:
    """A script or a spreadsheet sends only `Host`. A browser also says which site made it ask."""
    host = re.fullmatch(r"([^:]*)(:\d+)?", headers.get("host", "").lower())
    if not host or host[1] not in _OWN_NAMES:  # such as another site's name, pointed at this computer
        return True
    origins = [f"http://{name}{host[2] or ''}" for name in _OWN_NAMES]
    if headers.get("origin", origins[0]) not in origins:
        return True
    if is_front_page and headers.get("sec-fetch-dest") == "document":  # a link may lead to the page
        return False
    return (
        headers.get("sec-fetch-site", "none") not in ("none", "same-origin")
        or "sec-purpose" in headers  # a prefetch that a site asks for claims to come from no site
        or "/".join(headers.get("referer", origins[0]).split("/")[:3]) not in origins
    )
