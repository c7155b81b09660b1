"""The app's callbacks.

A control's change goes into the link (`sync`, in the browser), and the link into the `request` store. `draw` answers
it with the blocks, controls and figures that changed, and `replied` decides whether to ask again.
"""

from collections.abc import Mapping
from typing import Any

import orjson
from dash import (
    ALL,
    MATCH,
    ClientsideFunction,
    Dash,
    Input,
    Output,
    Patch,
    State,
    ctx,
    dcc,
    no_update,
    set_props,
)

from .. import blocks
from ..controls import KINDS
from ..page import Page
from ..panels import port_table
from ..panels.place import suggestions
from ..view import View
from . import files, reply
from .http import accept

_PARTS, _CHARTS = {"part": ALL, "visit": ALL}, {"chart": ALL}
_GROUPS = _PARTS | {"type": "group"}
_PLOTLY: Any = {
    "displaylogo": False,
    "showSendToCloud": False,
    "showTips": False,
    "modeBarButtons": [["zoom2d", "pan2d", "zoomIn2d", "zoomOut2d", "resetScale2d"]],
    "doubleClick": "reset",
}


def register(app: Dash, pages: Mapping[str, Page]) -> None:
    titles = {name: blocks.chart_titles(page.layout) for name, page in pages.items()}

    @app.callback(
        Output(_GROUPS, "children"),
        Output(_GROUPS, "hidden"),
        Output(_CHARTS, "figure"),
        Output("reply", "data"),
        Input("request", "data"),
        State(_PARTS, "hidden"),
        State(_GROUPS, "hidden"),
        prevent_initial_call=True,
    )
    def draw(
        asked: Any, hidden: list[bool | None], groups_hidden: list[bool]
    ) -> tuple[list[Any], list[Any], list[Any], dict[str, Any]]:
        """Other parts are filled with `set_props`, since each output costs the browser time, changed or not."""
        request = reply.Request.model_validate(asked)
        groups = [output["id"]["part"] for output in ctx.outputs_list[0]]
        charts = [output["id"]["chart"] for output in ctx.outputs_list[2]]
        parts = [(state["id"]["part"], state["id"]) for state in ctx.states_list[0]]
        were_hidden = dict(zip(groups, groups_hidden, strict=True))
        accept()

        drawn = orjson.loads(reply.to_json(reply.answer(pages, request)))
        figures = drawn.pop("figures", {})
        children = _with_patched_groups(drawn.pop("children"), request.held)
        for name, figure in figures.items():
            own_title = children.get(f"{name}-title")
            if own_title or name not in charts:
                children[f"{name}-title"] = blocks.chart_heading(titles[request.page][name], own_title)
            if name not in charts:
                children[f"{name}-body"] = _graph(name, figure)
        for (part, identity), was_hidden in zip(parts, hidden, strict=True):
            if changes := _changes(part, bool(was_hidden), children, drawn):
                set_props(identity, changes)
        return (
            [children.get(group, no_update) for group in groups],
            [_group_hidden(group, were_hidden[group], drawn) for group in groups],
            [_patched(figures.get(name)) for name in charts],
            drawn | {"turn": request.turn},
        )

    @app.callback(
        Output(port_table.GRID, "columnDefs"),
        Output(port_table.GRID, "rowData"),
        Input(port_table.QUERY, "data"),
        prevent_initial_call=True,
    )
    def fill_table(asked: Any) -> tuple[list[Any], list[Any]]:
        request = reply.Request.model_validate(asked)
        view = View(request.query)
        accept()
        return port_table.grid(files.file(pages["ports"], "rows.json", view).content, view, request.narrow)

    search = {"kind": "search", "key": MATCH}

    @app.callback(Output(search, "data"), Input(search, "value"), prevent_initial_call=True)
    def suggest(text: Any) -> list[str]:
        accept()
        return suggestions(text) if isinstance(text, str) else []

    _register_in_browser(app)


def _register_in_browser(app: Dash) -> None:
    """Each function is in `assets/js/`."""

    def each(kind: str) -> dict[str, Any]:
        return {"kind": kind, "key": ALL}

    # This one sets what it changes with `set_props`: Dash would redraw every output twice, to show it loading.
    app.clientside_callback(
        ClientsideFunction("atlas", "sync"),
        [Input(each(kind), prop) for kind, prop in KINDS.items()],
        [Input(each(kind), prop) for kind in ("text", "search") for prop in ("n_submit", "n_blur")],
        Input("controls", "data"),
        State(each("search"), "data"),
        State("reply", "data"),
        prevent_initial_call=True,
    )
    app.clientside_callback(
        ClientsideFunction("atlas", "arrived"), Output("controls", "data"), Input("page", "data")
    )
    # With the request as an input too, this runs even when `draw` could not be reached.
    app.clientside_callback(
        ClientsideFunction("atlas", "replied"),
        Input("reply", "data"),
        Input("request", "data"),
        prevent_initial_call=True,
    )
    app.clientside_callback(
        ClientsideFunction("atlas", "touched"),
        Input(_CHARTS, "clickData"),
        Input(_CHARTS, "relayoutData"),
        State(_CHARTS, "figure"),
        prevent_initial_call=True,
    )


def _with_patched_groups(children: dict[str, Any], held: Mapping[str, str]) -> dict[str, Any]:
    """A control that changed is patched into its group, so that a slider in hand beside it is left alone."""
    groups = {name: keys.split() for name, keys in held.items() if name.startswith("group-")}
    for name, keys in groups.items():
        for index, key in enumerate(keys):
            if f"item-{key}" in children:
                group = children.setdefault(name, Patch())
                if isinstance(group, Patch):
                    group[index]["props"]["children"] = children[f"item-{key}"]
    return children


def _changes(
    part: str, was_hidden: bool, children: Mapping[str, Any], drawn: Mapping[str, Any]
) -> dict[str, Any]:
    """A block that the page did not fill is hidden. A draw that stopped early hides nothing."""
    changes = {"children": children[part]} if part in children else {}
    if part.endswith("-body") and part != "context-body" and "shown" in drawn:
        hidden = part.removesuffix("-body") not in drawn["shown"]
        if hidden != was_hidden:
            changes["hidden"] = hidden
    return changes


def _group_hidden(group: str, was: bool, drawn: Mapping[str, Any]) -> Any:
    """A group without controls is hidden, unless the draw stopped early."""
    in_use = group.removeprefix("group-") in drawn["groups"]
    hidden = not in_use if in_use or drawn["complete"] else was
    return no_update if hidden == was else hidden


def _graph(name: str, figure: Mapping[str, Any]) -> dcc.Graph:
    """A chart gets its graph when it is first shown, as Plotly takes time even over an empty one."""
    return dcc.Graph(id={"chart": name}, figure=_patched(figure), config=_PLOTLY, responsive=True)


def _patched(figure: Mapping[str, Any] | None) -> Any:
    """The whole figure if all of it changed, and otherwise a patch of its layout and single traces."""
    if not figure or not figure["changed"]:
        return no_update
    changed, count = figure["changed"], figure["count"]
    if len(changed) == count + 1:
        return {"layout": changed["layout"], "data": [changed[str(index)] for index in range(count)]}
    patch = Patch()
    for key, piece in changed.items():
        if key == "layout":
            patch["layout"] = piece
        else:
            patch["data"][int(key)] = piece
    return patch
