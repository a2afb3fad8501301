"""Refusing websockets that another site's page opens.

This also stands before Streamlit's own check, which would ask the internet for this machine's
public address on meeting an origin that it does not know.
"""

from collections.abc import Collection
from urllib.parse import urlsplit

from starlette.datastructures import Headers
from starlette.types import ASGIApp, Receive, Scope, Send


class OwnOrigin:
    """`others` are the host names that are let in besides the server's own; None lets all in."""

    def __init__(self, app: ASGIApp, others: Collection[str] | None) -> None:
        self.app, self.others = app, others

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] == "websocket" and not self._allows(Headers(scope=scope)):
            await send({"type": "websocket.close", "code": 1008})
        else:
            await self.app(scope, receive, send)

    def _allows(self, headers: Headers) -> bool:
        if self.others is None or "origin" not in headers:  # Browsers always name it.
            return True
        try:
            origin = urlsplit(headers["origin"])
        except ValueError:
            return False
        return origin.netloc == headers.get("host") or origin.hostname in self.others
