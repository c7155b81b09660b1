"""Answering a request for a view with only the parts that the browser does not already hold.

It sends the page, the link's values and a digest of each part on screen. Nothing is remembered here.
"""

import logging
import zlib
from collections.abc import Mapping
from contextlib import suppress
from typing import Annotated, Any

import orjson
from dash import html
from dash.development.base_component import Component
from pydantic import BaseModel, Field, StringConstraints, ValidationError

from copepod_atlas.model.errors import OUT_OF_MEMORY, InputError, out_of_memory
from copepod_atlas.model.exports.provenance import small_print
from copepod_atlas.model.service.storage import jobs

from .. import controls, fields, shell
from ..figures import theme
from ..figures.base import Figure, Part
from ..figures.transport import for_browser
from ..glossary import linked
from ..page import Content, Page, filled
from ..panels import ocean_panel, species_panel
from ..view import View
from .router import NOT_FOUND

log = logging.getLogger("copepod_atlas")

FAULT = "The atlas could not draw this view, through a fault of its own. The server's log has the details."
_TOO_ODD = "This link holds more, or stranger, values than any view of the atlas."

Key = Annotated[str, StringConstraints(max_length=200)]
Query = Annotated[dict[Key, Annotated[str, StringConstraints(max_length=20_000)]], Field(max_length=300)]


class Zoom(BaseModel):
    """The ranges that a user has given a chart. They hold while its `uirevision` stays `revision`."""

    revision: Any = None
    ranges: dict[Key, Annotated[list[float | Key], Field(max_length=2)]] = Field({}, max_length=20)
    resets: int = 0


class Request(BaseModel, strict=True):
    turn: int = 0
    page: Key = ""
    query: Query = {}
    held: dict[Key, Annotated[str, StringConstraints(max_length=5_000)]] = Field({}, max_length=2_000)
    unseen: list[Key] = Field([], max_length=200)
    """The blocks that are off screen while a slider moves."""
    hurried: bool = False
    """This is the browser's first request for a link. It asks again at the first pause, if anything was left out."""
    sliding: bool = False
    closed: list[Key] = Field([], max_length=200)
    """The groups that have never been unfolded. Dash visits every control at each change, so theirs wait."""
    zooms: dict[Key, Zoom] = Field({}, max_length=200)
    look: theme.Look | None = None
    """Without it, figures have no template and keep their CSS variables."""

    @property
    def narrow(self) -> bool:
        return self.look is not None and self.look.narrow


class Parts:
    """Collects the parts of a reply, leaving out those whose digest the browser holds."""

    def __init__(self, held: Mapping[str, str]) -> None:
        self.held = held
        self.digests: dict[str, str] = {}
        self.children: dict[str, Any] = {}

    def differs(self, name: str, content: Any) -> bool:
        return self.held.get(name) != _digest(content)

    def is_new(self, name: str, content: Any) -> bool:
        digest = _digest(content)
        if self.held.get(name) != digest:
            self.digests[name] = digest
        return name in self.digests

    def fill(self, name: str, children: Any) -> None:
        if self.is_new(name, children):
            self.children[name] = children


def answer_json(pages: Mapping[str, Page], body: bytes) -> bytes:
    """`answer` for a program, which gets the page's frame with its first reply."""
    try:
        request = Request.model_validate_json(body)
        result = answer(pages, request)
    except ValidationError:
        request = Request(page=NOT_FOUND.name)
        result = answer(pages, request) | {"failure": {"text": _TOO_ODD}}
    if "page" in result["held"]:
        page = pages.get(request.page, NOT_FOUND)
        result["children"]["frame"] = shell.frame(page)
        result["folded"] = [f"group-{group.name}" for group in page.sidebar if group.folded]
        result["title"] = shell.title(page)
    return to_json(result)


def answer(pages: Mapping[str, Page], request: Request) -> dict[str, Any]:
    """What must change to bring the screen up to date."""
    page = pages.get(request.page, NOT_FOUND)
    arriving = request.held.get("page") != page.name
    parts = Parts({} if arriving else request.held)
    view = View(request.query, hurried=request.hurried, sliding=request.sliding, narrow=request.narrow)
    unseen = [] if arriving else request.unseen
    content, failure = _draw(page, view, unseen)
    result: dict[str, Any] = {"failure": failure, "messages": view.problems}

    wanted = {*view.problems, failure and failure.get("field")}
    if arriving:
        parts.digests["page"] = page.name
        wanted |= view.query.keys()
    result |= _controls(view, parts, request.closed, wanted, complete=content is not None)
    result["unfold"] = [group.name for group, items in view.items.items() if not wanted.isdisjoint(items)]

    complaint = " ".join(f"{view.labels[key]}: {text}" for key, text in view.problems.items())
    if complaint:
        result["complaint"] = complaint
    # After a bad value the last good figures stay. A link that arrives with one is drawn with the default.
    if content is not None and not (complaint and "context-body" in parts.held):
        result |= _content(content, parts, unseen, request)
        result["made"] = small_print(view.provenance)
        result |= {"pins": view.pins, "unfinished": view.unfinished}
        parts.fill("context-body", _context(view))
        if complaint:
            complaint += " The default is shown instead."
    parts.fill("problem-text", failure["text"] if failure else complaint)
    parts.fill("problem-answers", view.answers)
    if view.pending:
        result["pending"] = {
            "job": view.pending.key,
            "share": view.pending.share,
            "text": view.pending.message,
        }
    if view.changes:
        result["rewrite"] = {"changes": view.changes, "page": view.destination}
    return result | {"held": parts.digests, "children": parts.children}


def _draw(page: Page, view: View, unseen: list[str]) -> tuple[Content | None, dict[str, Any] | None]:
    try:
        content = page.draw(view)
        return {name: value if name in unseen else filled(value) for name, value in content.items()}, None
    except jobs.Pending as pending:
        view.pending = pending
        return None, None
    except InputError as error:
        return None, {"text": str(error), "field": error.field, "question": hasattr(error, "choices")}
    except Exception as error:
        log.exception("Drawing /%s failed", page.name)
        return None, {"text": OUT_OF_MEMORY if out_of_memory(error) else FAULT}


def _controls(
    view: View, parts: Parts, closed: list[str], wanted: set[Any], complete: bool
) -> dict[str, Any]:
    """A group is rebuilt when its list of controls changes, and otherwise only the controls that changed.

    A `closed` group gets its controls only if one of them is `wanted`. A draw that stopped early has not read
    all its fields, so it takes no control away.
    """
    specifications = {}
    for group, items in view.items.items():
        if group.name in closed and wanted.isdisjoint(items):
            continue
        name, keys = f"group-{group.name}", " ".join(items)
        before = parts.held.get(name, "")
        rebuilt = keys != before and (complete or not set(items) <= set(before.split()))
        if rebuilt:
            parts.digests[name], parts.children[name] = keys, []
        for key, item in items.items():
            changed = parts.is_new(f"item-{key}", item if isinstance(item, Component) else repr(item))
            if not (changed or rebuilt):
                continue
            children: Any = item
            if isinstance(item, fields.Field):
                specifications[key] = controls.specification(item)
                children = controls.control(item, view.query.get(key, item.default_text))
            if rebuilt:
                holder = html.Div(children, id=f"item-{key}", className="field", disable_n_clicks=True)
                parts.children[name].append(holder)
            else:
                parts.children[f"item-{key}"] = children
    groups = {group.name: list(items) for group, items in view.items.items()}
    return {"fields": specifications, "groups": groups, "complete": complete}


def _content(content: Content, parts: Parts, unseen: list[str], request: Request) -> dict[str, Any]:
    """What is `unseen` waits for the first pause, unless it is text that has not changed."""
    shown = {name: value for name, value in content.items() if value is not None}
    postponed, figures = [], {}
    for name, value in shown.items():
        if name in unseen:
            if callable(value) or isinstance(value, dict) or parts.differs(f"{name}-body", value):
                postponed.append(name)
        elif isinstance(value, dict):
            figures[name] = _figure(name, value, parts, request)
        else:
            parts.fill(f"{name}-body", value)
    return {"shown": list(shown), "postponed": postponed, "figures": figures}


def _figure(name: str, figure: Figure, parts: Parts, request: Request) -> dict[str, Any]:
    """The layout and the traces that changed; all of them if the number of traces did."""
    for text in ("title", "caption"):
        if figure[text] is not None:
            parts.fill(f"{name}-{text}", linked(figure[text]))
    variables = {}
    if request.look:
        figure, variables = theme.dressed(figure, request.look), theme.variables(request.look)
    layout = _zoomed(figure["layout"], request.zooms.get(name, Zoom()))
    pieces = {"layout": layout, **{str(index): trace for index, trace in enumerate(figure["data"])}}
    recounted = parts.is_new(f"{name}/count", len(figure["data"]))
    changed = {}
    for key, piece in pieces.items():
        encoded = for_browser(piece, variables)
        if parts.is_new(f"{name}/{key}", encoded) or recounted:
            changed[key] = encoded
    return {"count": len(figure["data"]), "changed": changed}


def _zoomed(layout: Part, zoom: Zoom) -> Part:
    """Plotly keeps a zoom only while it is given the same ranges, and resets it to those of the first draw."""
    revision = f"{layout['uirevision']} {zoom.resets}"
    layout = layout | {"uirevision": revision}
    if zoom.revision == revision:
        for key, ends in zoom.ranges.items():
            if isinstance(layout.get(key), dict):
                layout[key] = layout[key] | {"range": ends}
    return layout


def _context(view: View) -> list[Component]:
    """The active species and ocean. A page that uses neither still names them."""
    if not view.subject:
        aside = View(view.query)
        with suppress(InputError):
            view.species = view.species or species_panel.species(aside)
        with suppress(InputError):
            view.dataset = view.dataset or ocean_panel.label(aside)
    return [html.Span(text, className=icon) for icon, text in view.heading]


def _digest(content: Any) -> str:
    packed = to_json(content)
    return f"{len(packed):x}.{zlib.crc32(packed):x}.{zlib.adler32(packed):x}"


def to_json(content: Any) -> bytes:
    def plain(value: Any) -> Any:
        return value.to_plotly_json() if isinstance(value, Component) else list(value)

    return orjson.dumps(content, plain, orjson.OPT_SERIALIZE_NUMPY)
