"""The routes beside Dash's own: views, health, the land outlines, uploads and downloads."""

import io
from collections.abc import Mapping
from typing import Any

from flask import Blueprint, Response, abort, request, send_file
from pydantic import ValidationError
from werkzeug.utils import secure_filename

from copepod_atlas.model.errors import InputError
from copepod_atlas.model.ocean.land import land_svg
from copepod_atlas.model.service.settings import settings
from copepod_atlas.model.service.storage import jobs, uploads
from copepod_atlas.model.text import palette
from copepod_atlas.model.units import BYTES_PER_MB

from ..page import Page
from . import files
from .reply import answer_json

_LAND = {"light": (palette.LAND, palette.COAST), "dark": ("#333d48", "#1c242c")}
_FORM_OVERHEAD = 200_000  # bytes of multipart headers


def routes(pages: Mapping[str, Page]) -> Blueprint:
    blueprint = Blueprint("atlas", __name__, url_prefix=settings().url_prefix)

    @blueprint.get("/healthz")
    def health() -> Response:
        return Response("ok\n", mimetype="text/plain")

    @blueprint.post("/view")
    def draw() -> Response:
        """For programs: what the draw callback gives a page."""
        return Response(answer_json(pages, request.get_data()), mimetype="application/json")

    @blueprint.get("/land/<theme>.svg")
    def land(theme: str) -> Response:
        svg = land_svg(*_LAND.get(theme) or abort(404))
        return Response(svg, mimetype="image/svg+xml", headers={"Cache-Control": "public, max-age=86400"})

    @blueprint.post("/upload")
    def upload() -> dict[str, str]:
        if not settings().transfers:
            abort(403, "Uploads are turned off on this server.")
        request.max_content_length = int(settings().upload_mb * BYTES_PER_MB) + _FORM_OVERHEAD
        sent = request.files.getlist("files")
        return {"token": uploads.store((file.filename or "", file.stream) for file in sent).token}

    @blueprint.post("/cancel/<job>")
    def cancel(job: str) -> tuple[str, int]:
        jobs.cancel(job)
        return "", 204

    @blueprint.get("/download/<name>", defaults={"page": ""})
    @blueprint.get("/download/<page>/<name>")
    def download(page: str, name: str) -> Response:
        try:
            view = files.view_of(request.args.to_dict())
        except ValidationError:
            abort(400, "The link holds more values than any view of the atlas.")
        file = files.file(pages.get(page) or abort(404), name, view)
        return send_file(
            io.BytesIO(file.content),
            as_attachment=True,
            max_age=0,
            download_name=secure_filename(file.filename),
        )

    @blueprint.errorhandler(InputError)
    def refused(error: InputError) -> tuple[dict[str, str], int]:
        return {"error": str(error)}, 422

    @blueprint.errorhandler(jobs.Pending)
    def not_yet(pending: jobs.Pending) -> tuple[dict[str, Any], int]:
        return {"job": pending.key, "share": pending.share, "text": pending.message}, 202

    return blueprint
