"""The app's callbacks. One draws any page; the browser-side ones are in `assets/js/`."""

from collections.abc import Mapping
from typing import Any

from dash import ALL, MATCH, ClientsideFunction, Dash, Input, Output, html
from pydantic import ValidationError

from ..blocks import link
from ..page import Page
from ..place import suggestions
from .reply import Request, reply

NOT_FOUND = Page(
    "not-found",
    "Not found",
    "There is no page at this address",
    [html.P(["The link may be cut short. ", link("Go to the map", ""), "."], className="block")],
    lambda view: {},
)
_TOO_ODD = "This link holds more, or stranger, values than any view of the atlas."


def register(app: Dash, pages: Mapping[str, Page]) -> None:
    @app.callback(Output("reply", "data"), Input("request", "data"), prevent_initial_call=True)
    def draw(data: Any) -> dict[str, Any]:
        try:
            request = Request.model_validate(data)
        except ValidationError:
            return reply(NOT_FOUND, Request()) | {"failure": {"text": _TOO_ODD}, "turn": None}
        return reply(pages.get(request.page, NOT_FOUND), request)

    search = {"kind": "search", "key": MATCH}

    @app.callback(Output(search, "data"), Input(search, "value"), prevent_initial_call=True)
    def suggest(text: Any) -> list[str]:
        return suggestions(text) if isinstance(text, str) else []

    def in_browser(function: str, *inputs: Input, at_start: bool = False) -> None:
        app.clientside_callback(
            ClientsideFunction("atlas", function), *inputs, prevent_initial_call=not at_start
        )

    def each(kind: str, prop: str) -> Input:
        return Input({"kind": kind, "key": ALL}, prop)

    in_browser("start", Input("configuration", "id"), at_start=True)
    in_browser("receive", Input("reply", "data"))
    in_browser("edited", each("value", "value"), each("slider", "value"), each("flag", "checked"))
    in_browser("searched", each("search", "value"), each("search", "n_submit"), each("search", "n_blur"))
