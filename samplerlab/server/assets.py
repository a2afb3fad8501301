"""Scripts and thumbnails, at addresses that name their version, so that browsers keep them."""

import zlib
from functools import cache

from starlette.requests import Request
from starlette.responses import Response

from samplerlab import player, thumbnails

_FOR_GOOD = "public, max-age=31536000, immutable"


@cache
def version() -> str:
    return f"{zlib.crc32(repr(player.modules()).encode()):08x}"


def thumbnail_address(route: str, example_id: str) -> str | None:
    """From the home page. None if the example's thumbnail has not been made yet."""
    name = thumbnails.name_of(route, example_id)
    drawing = thumbnails.files().get(name)
    return f"_lab/thumbnails/{zlib.crc32(drawing):08x}/{name}" if drawing else None


async def script(request: Request) -> Response:
    source = player.modules().get(request.path_params["name"])
    if source is None:
        return Response("There is no such script.", 404, media_type="text/plain")
    return Response(source, headers=_kept(request, version()), media_type="text/javascript")


async def thumbnail(request: Request) -> Response:
    drawing = thumbnails.files().get(request.path_params["name"])
    if drawing is None:
        return Response("There is no such thumbnail.", 404, media_type="text/plain")
    headers = _kept(request, f"{zlib.crc32(drawing):08x}")
    return Response(drawing, headers=headers, media_type="image/svg+xml")


def _kept(request: Request, current: str) -> dict[str, str]:
    """A page from before an upgrade still gets the file, but must not keep it by the old name."""
    return {"Cache-Control": _FOR_GOOD if request.path_params["version"] == current else "no-store"}
