"""QR codes of links."""

import io

import segno
from starlette.requests import Request
from starlette.responses import PlainTextResponse, Response

#: Characters. A denser code cannot be scanned from a seat.
LONGEST = 1200


def serve(request: Request) -> Response:
    """The code of the parameter `link`, as a picture with one pixel for each cell."""
    link = request.query_params.get("link", "").encode()
    if not 0 < len(link) <= LONGEST:
        return PlainTextResponse(f"A link must have from 1 to {LONGEST} characters.", 400)
    picture = io.BytesIO()
    segno.make_qr(link, error="l").save(picture, kind="png", scale=8)
    return Response(picture.getvalue(), media_type="image/png")
