"""A figure's fonts, grids, margins and colours, for the screen that it is drawn on."""

import re
from functools import cache
from pathlib import Path
from typing import Literal

from pydantic import BaseModel, Field

from .base import INK, MUTED, PAPER, Figure, Part

_STYLES = Path(__file__).parents[2] / "assets" / "css" / "0-theme.css"


class Look(BaseModel, frozen=True):
    """What the browser says of its screen."""

    theme: Literal["light", "dark"] = "light"
    projector: bool = False
    rem: float = Field(16, ge=4, le=200)
    """The page's font size, in pixels."""
    narrow: bool = False
    touch: bool = False


def variables(look: Look) -> dict[str, str]:
    """The value of each `var(--…)`. The style sheet is where the colours are chosen."""
    values = _declared(":root") | _declared(f':root[data-theme="{look.theme}"]')
    return values | {MUTED: values[INK]} if look.projector else values


def dressed(figure: Figure, look: Look) -> Figure:
    layout, traces = figure["layout"] | {"template": _template(look)}, figure["data"]
    if look.narrow:
        layout = _merged(layout, figure.get("phone") or {})
        # With the same uid, Plotly would keep a colour bar's margin from before the phone was turned.
        traces = [_with_smaller_markers(trace) | {"uid": f"narrow{i}"} for i, trace in enumerate(traces)]
    return figure | {"layout": layout, "data": traces}


@cache
def _declared(selector: str) -> dict[str, str]:
    rule = _STYLES.read_text(encoding="utf-8").partition(f"\n{selector} {{")[2].partition("}")[0]
    return {f"var({name})": value.strip('"') for name, value in re.findall(r"(--[\w-]+): (.*);", rule)}


def _template(look: Look) -> Part:
    size = look.rem * (0.69 if look.narrow else 0.78)
    font = {"family": "var(--font)", "size": size, "color": MUTED}
    axis = {
        "gridcolor": "var(--grid)",
        "linecolor": "var(--line)",
        "zeroline": False,
        "ticklabeloverflow": "allow",
        "title": {"font": font | {"color": INK}, "standoff": 8},
    }
    colorbar: Part = {
        "outlinewidth": 0,
        "ticklabeloverflow": "allow",
        "title": {"font": font, "side": "right"},
    }
    if look.narrow:
        colorbar |= {"orientation": "h", "yref": "container", "y": 0, "yanchor": "bottom"}
        colorbar |= {"thickness": 8, "tickangle": 0, "nticks": 5}
    else:
        colorbar |= {"thickness": 10, "xpad": 6, "ypad": 0, "nticks": 7}
    layout = {
        "font": font,
        "paper_bgcolor": PAPER,
        "plot_bgcolor": PAPER,
        # Room for the usual labels: Plotly draws a chart twice whenever its margins have to change.
        "margin": {"l": (4 if look.narrow else 5) * size, "r": 12, "t": 10, "b": 3.4 * size},
        "xaxis": axis | {"showline": True, "automargin": True},
        "yaxis": axis | {"automargin": "width"},
        "legend": {
            "orientation": "h",
            "x": 0,
            "y": 1.01,
            "yanchor": "bottom",
            "bgcolor": "rgba(0,0,0,0)",
            "itemdoubleclick": False,
        },
        "hoverlabel": {
            "bgcolor": PAPER,
            "bordercolor": "var(--line)",
            "font": font | {"color": INK},
            "namelength": -1,
        },
        "modebar": {
            "bgcolor": PAPER,
            "color": MUTED,
            "activecolor": "var(--accent)",
            "orientation": "h" if look.narrow else "v",
        },
        "barcornerradius": 2,
        "dragmode": False if look.touch else "zoom",  # a finger should scroll the page
    }
    traces = {"heatmap": [{"colorbar": colorbar}], "scatter": [{"marker": {"colorbar": colorbar}}]}
    return {"layout": layout, "data": traces}


def _merged(part: Part, changes: Part) -> Part:
    merged = dict(part)
    for key, value in changes.items():
        nested = isinstance(value, dict) and isinstance(part.get(key), dict)
        merged[key] = _merged(part[key], value) if nested else value
    return merged


def _with_smaller_markers(trace: Part) -> Part:
    size = trace.get("marker", {}).get("size")
    if isinstance(size, int | float) and size > 6:
        return _merged(trace, {"marker": {"size": 0.8 * size}})
    return trace
