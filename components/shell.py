"""The frame around every page: navigation, display switches, messages and the sidebar."""

import json
from collections.abc import Mapping, Sequence
from html import escape
from pathlib import Path
from typing import Any
from urllib.parse import urlencode

import dash_mantine_components as dmc
from dash import dcc, html, page_container
from dash.development.base_component import Component

from copepod_atlas.model.service.settings import settings
from copepod_atlas.model.units import BYTES_PER_MB

from .blocks import attributes, controls_of, link, part
from .fields import Group
from .page import Page
from .view import DISPLAY_KEYS, SHARED_KEYS, SPECIES_KEYS

NAME = "Copepod Atlas"

_TEAL = [
    "#e6f4f5",
    "#cce7ea",
    "#9fd2d7",
    "#6ebbc3",
    "#45a7b1",
    "#24939e",
    "#0b7079",
    "#0a6169",
    "#14808b",
    "#06454b",
]
_THEME: Any = {
    "fontFamily": "var(--font)",
    "primaryColor": "sea",
    "colors": {"sea": _TEAL},
    "defaultRadius": "md",
    "respectReducedMotion": True,
}


def index(sections: Mapping[str, Sequence[Page]], plotly: str) -> str:
    """The HTML document that Dash fills. `plotly` is the name of its script."""
    template = Path(__file__).with_name("index.html").read_text(encoding="utf-8")
    configuration = {
        "base": settings().url_prefix,
        "pages": [page.name for pages in sections.values() for page in pages],
        "shared": SHARED_KEYS,
        "display": DISPLAY_KEYS,
        "species": SPECIES_KEYS,
        "uploadBytes": settings().upload_mb * BYTES_PER_MB,
    }
    template = template.replace("{%configuration%}", escape(json.dumps(configuration)))
    template = template.replace("{%navigation%}", "".join(_section(*one) for one in sections.items()))
    return template.replace("{%plotly%}", plotly).replace("{%prefix%}", settings().url_prefix)


def shell() -> Component:
    """The app's layout. The stores carry each view to the draw callback and back."""
    return dmc.MantineProvider(
        [
            page_container,
            dcc.Location(id="address", refresh="callback-nav"),
            *(dcc.Store(id=name) for name in ("controls", "request", "reply")),
        ],
        id="mantine",
        theme=_THEME,
    )


def title(page: Page) -> str:
    return f"{page.title} · {NAME}"


def frame(page: Page) -> Component:
    """A page with its blocks and groups still empty."""
    heading = html.Div(
        [html.H1(page.question), html.P(id=part("context-body"), className="context")], className="heading"
    )
    problem = html.Div(
        [
            html.P(id=part("problem-text")),
            html.Div(id=part("problem-answers"), className="row"),
            link("Start this page afresh", page.name, fresh=True),
        ],
        id="problem",
        role="alert",
    )
    results = html.Main(
        [
            heading,
            problem,
            html.Div(list(page.layout), className="blocks"),
            dcc.Store(id="page", data=page.name),
        ],
        id="results",
        tabIndex=-1,
        disable_n_clicks=True,
    )
    if not page.sidebar:
        return html.Div(results, className="frame alone", id=f"page-{page.name}", disable_n_clicks=True)
    sidebar = html.Aside(
        [
            html.Button("Controls", className="switch icon-sliders", **attributes({"data-switch": "sheet"})),
            html.Div([_group(group) for group in page.sidebar], className="groups"),
        ],
        **attributes({"aria-label": "Controls"}),
    )
    return html.Div([sidebar, results], className="frame", id=f"page-{page.name}", disable_n_clicks=True)


def _group(group: Group) -> Component:
    return html.Details(
        [html.Summary(group.title), controls_of(group)],
        className="group",
        open=not group.folded,
        **attributes({"data-group": group.name}),
    )


def _section(title: str, pages: Sequence[Page]) -> str:
    """Of the navigation, as HTML."""
    links = []
    for page in pages:
        query = f"?{urlencode(page.opens_on)}" if page.opens_on else ""
        address = f"{settings().url_prefix}{page.name}{query}"
        links.append(f'<a href="{escape(address)}" class="go">{escape(page.title)}</a>')
    return f"<div><span>{escape(title)}</span><div>{''.join(links)}</div></div>"
