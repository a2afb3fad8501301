"""The player's scripts, at an address that names their version, so that browsers keep them."""

import zlib
from functools import cache

from starlette.requests import Request
from starlette.responses import Response

from samplerlab import player

_FOR_GOOD = "public, max-age=31536000, immutable"


@cache
def version() -> str:
    return f"{zlib.crc32(repr(player.modules()).encode()):08x}"


async def serve(request: Request) -> Response:
    name = request.path_params["name"]
    if name not in player.modules():
        return Response("There is no such script.", 404, media_type="text/plain")
    # A page from before an upgrade still gets a script, but must not keep it under the old name.
    current = request.path_params["version"] == version()
    headers = {"Cache-Control": _FOR_GOOD if current else "no-store"}
    return Response(player.modules()[name], headers=headers, media_type="text/javascript")
