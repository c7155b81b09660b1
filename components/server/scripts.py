"""The scripts and styles that every page loads. Each folder of `assets/` travels as one file, in order of name."""

import zlib
from functools import cache
from importlib.metadata import version
from pathlib import Path

from flask import Blueprint, Response
from plotly.offline import get_plotlyjs

from copepod_atlas.model.service.settings import settings

ASSETS = Path(__file__).parents[2] / "assets"

PLOTLY = f"plotly-{version('plotly')}.js"
_FOR_EVER = {"Cache-Control": "public, max-age=31536000, immutable"}  # each name changes with its content


def address(kind: str) -> str:
    """Of all the "js", or all the "css"."""
    return settings().url_prefix + _name(kind)


def routes() -> Blueprint:
    blueprint = Blueprint("scripts", __name__, url_prefix=settings().url_prefix)

    @blueprint.get(f"/{PLOTLY}")
    def plotly() -> Response:
        return Response(get_plotlyjs(), mimetype="text/javascript", headers=_FOR_EVER)

    @blueprint.get(f"/{_name('js')}")
    def script() -> Response:
        return Response(_joined("js"), mimetype="text/javascript", headers=_FOR_EVER)

    @blueprint.get(f"/{_name('css')}")
    def style() -> Response:
        return Response(_joined("css"), mimetype="text/css", headers=_FOR_EVER)

    return blueprint


def _name(kind: str) -> str:
    return f"assets/{kind}/all-{zlib.crc32(_joined(kind)):x}.{kind}"


@cache
def _joined(kind: str) -> bytes:
    return b"\n".join(path.read_bytes() for path in sorted((ASSETS / kind).glob(f"*.{kind}")))
