"""The callbacks: controls report to `assets/js/controls.js`, and a search box asks for its suggestions."""

from typing import Any

from dash import ALL, MATCH, ClientsideFunction, Dash, Input, Output

from ..panels.place import suggestions


def register(app: Dash) -> None:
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

    in_browser("start", Input("frame", "id"), at_start=True)
    in_browser("edited", each("value", "value"), each("flag", "checked"))
    in_browser("searched", each("search", "value"), each("search", "n_submit"), each("search", "n_blur"))
