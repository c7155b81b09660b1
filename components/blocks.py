"""The pieces that pages are made of.

`answer`, `chart`, `panel` and `inline` are named, empty blocks for a layout; a page's `draw` fills them.
The rest make content. All of them show text as text.
"""

import json
import re
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, Literal
from urllib.parse import urlencode

from dash import html
from dash.development.base_component import Component

from copepod_atlas.model.text.bibliography import WORKS

from .fields import Group
from .glossary import linked

Width = Literal["full", "two-thirds", "half", "third"]
Tone = Literal["plain", "grows", "declines"]


def attributes(values: Mapping[str, Any]) -> dict[str, Any]:
    """HTML attributes with hyphens, to be passed with `**`."""
    return dict(values)


def part(name: str) -> dict[str, str]:
    """The id of an element whose children the draw callback fills."""
    return {"part": name}


def answer(name: str = "answer") -> Component:
    """The result in a sentence, above the figures. Fill it with `says`."""
    return _block(name, "answer", _body(name, "", {"aria-live": "polite"}))


def chart(name: str, title: str, caption: str = "", width: Width = "full", shape: str = "") -> Component:
    """A figure with its CSV, PNG and SVG. `shape` is "short", "tall" or "world" if not the usual height.

    A figure may carry a "title" or "caption" of its own, which then replaces these.
    """
    return _block(
        name,
        f"card chart {width}",
        html.Header(id=part(f"{name}-title"), disable_n_clicks=True),
        _body(name, f"plot {shape}", {"role": "group", "aria-label": title}),
        html.P(linked(caption), id=part(f"{name}-caption"), className="caption"),
    )


def chart_titles(layout: Any) -> dict[str, str]:
    """The title of each `chart` in a layout, by its name."""
    if isinstance(layout, list | tuple):
        return {name: title for child in layout for name, title in chart_titles(child).items()}
    if "chart" in getattr(layout, "className", "").split():
        _, body, _ = layout.children
        return {layout.id: getattr(body, "aria-label")}
    return chart_titles(layout.children) if hasattr(layout, "children") else {}


def chart_heading(title: str, instead: Any = None) -> list[Component]:
    """A chart gets this with its first figure, since each component on a page slows every slider."""
    saves = [
        html.Button(kind, **attributes({"data-save": kind.lower(), "aria-label": f"Save {title} as {kind}"}))
        for kind in ("CSV", "PNG", "SVG")
    ]
    return [html.H2(instead or linked(title)), html.Div(saves, className="saves")]


def panel(name: str, title: str = "", width: Width = "full", plain: bool = False) -> Component:
    """A card for text, tables or any components; `plain` leaves out the card around them."""
    heading = [html.Header(html.H2(linked(title)))] if title else []
    return _block(
        name,
        f"{'' if plain else 'card'} {width}",
        *heading,
        _body(name, "flow"),
    )


def inline(group: Group, width: Width = "full") -> Component:
    """A group's controls among the results rather than in the sidebar: tabs, or the page's main question."""
    return html.Div(controls_of(group), className=f"group inline {width}")


def controls_of(group: Group) -> Component:
    """Where a group's controls go. The group shows only while it has some."""
    return html.Div(
        id=part(f"group-{group.name}") | {"type": "group"},
        className=f"fields group-{group.name}",
        hidden=True,
        disable_n_clicks=True,
    )


def about(*paragraphs: str | Component, title: str = "Equations and sources") -> Component:
    """The folded explanation at the foot of a page."""
    body = html.Div(
        [paragraph(part) if isinstance(part, str) else part for part in paragraphs], className="flow"
    )
    return html.Details([html.Summary(title), body], className="card about")


def _block(name: str, classes: str, *children: Component) -> Component:
    return html.Section(list(children), id=name, className=f"block {classes}", disable_n_clicks=True)


def _body(name: str, classes: str, marks: Mapping[str, str] | None = None) -> Component:
    """Where a block's content goes. The block shows only while this does."""
    return html.Div(
        id=part(f"{name}-body"),
        className=f"body {classes}",
        hidden=True,
        disable_n_clicks=True,
        **attributes(marks or {}),
    )


def says(headline: str, *details: Any, tone: Tone = "plain") -> list[Component]:
    """The content of an `answer`: one sentence, then quieter lines."""
    lines = [
        paragraph(line, "detail") if isinstance(line, str) else line
        for line in details
        if line is not None and line != ""
    ]
    return [html.P(linked(headline), className=f"headline {tone}"), *lines]


def paragraph(text: str, kind: str = "") -> Component:
    return html.P(linked(text), className=kind)


def caution(*parts: str | Component) -> Component:
    """A line on what the model gets wrong or leaves out."""
    pieces = [piece for part in parts for piece in (linked(part) if isinstance(part, str) else [part])]
    return html.P(pieces, className="caution")


def notes(lines: Iterable[str]) -> Component:
    return html.Ul([html.Li(line) for line in lines], className="notes")


def equation(*lines: str) -> Component:
    """Lines of plain-text mathematics, in which ^(…) is set as a superscript."""
    return html.Div([html.Div(_raised(line)) for line in lines], className="equation")


def sources(*keys: str) -> Component:
    """Entries of the bibliography."""
    return notes(
        f"{work.text} doi:{work.doi}" if work.doi else work.text for work in map(WORKS.__getitem__, keys)
    )


def facts(*items: tuple[str, str] | tuple[str, str, str]) -> Component:
    """Headline numbers, each a label, a value and perhaps a remark."""
    return html.Dl(
        [
            html.Div(
                [html.Dt(linked(label)), html.Dd(value), *(html.Dd(r, className="remark") for r in remark)]
            )
            for label, value, *remark in items
        ],
        className="facts",
    )


def table(headings: Sequence[str], rows: Iterable[Sequence[Any]], numeric: Sequence[int] = ()) -> Component:
    """A short table. `numeric` lists the columns to align on the right."""

    def cells(kind: Any, row: Sequence[Any]) -> Component:
        return html.Tr(
            [kind(cell, className="numeric") if i in numeric else kind(cell) for i, cell in enumerate(row)]
        )

    body = html.Table(
        [html.Thead(cells(html.Th, headings)), html.Tbody([cells(html.Td, row) for row in rows])]
    )
    return html.Div(body, className="table", tabIndex=0)


def row(*children: Component) -> Component:
    """Buttons or links side by side."""
    return html.Div(list(children), className="row")


def link(
    text: str, page: str, query: Mapping[str, Any] | None = None, fresh: bool = False, kind: str = ""
) -> Component:
    """A link to a page ("" is the map). The species, ocean and place go along, unless it is `fresh`.

    `kind` is "button" or "button primary" to make it look like one.
    """
    href = f"./{page}?{urlencode(query)}" if query else f"./{page}"
    return html.A(text, href=href, className=f"go {'fresh' if fresh else ''} {kind}")


def action(
    text: str | list[Any], changes: Mapping[str, Any], kind: str = "button", clears: Sequence[str] = ()
) -> Component:
    """A button that sets keys of this page's link. None drops a key, and `clears` drops families of them."""
    data = {"data-set": json.dumps(changes), "data-clears": " ".join(clears)}
    return html.Button(text, className=kind, **attributes(data))


def download(text: str, name: str, kind: str = "button") -> Component:
    """A button that saves one of the page's `downloads` for the current link."""
    return html.Button(text, className=f"{kind} icon-download", **attributes({"data-download": name}))


def _raised(line: str) -> list[Any]:
    parts = re.split(r"\^\(((?:[^()]|\([^()]*\))*)\)", line)
    return [html.Sup(part) if index % 2 else part for index, part in enumerate(parts)]
