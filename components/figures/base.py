"""The parts of every figure.

Figures are plain dicts holding NumPy arrays, since Plotly's own classes take longer to validate than the model
takes to run. All their text is shown as typed, with "\\n" for a new line. A colour may be a CSS variable, which
`theme` resolves; fonts, grids and margins come from there too.
"""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, TypeAlias

import contourpy
import numpy as np
from numpy.typing import ArrayLike

from copepod_atlas.model.aliases import Array
from copepod_atlas.model.text import palette
from copepod_atlas.model.units import MONTHS

Figure: TypeAlias = dict[str, Any]
Part: TypeAlias = dict[str, Any]

INK, MUTED, PAPER, SHADE = "var(--ink)", "var(--muted)", "var(--card)", "var(--shade)"
GROWS, DECLINES = "var(--grows)", "var(--declines)"
SERIES = tuple(f"var(--series-{index})" for index in range(1, 8))
MONTH_LABELS = [month[:3] for month in MONTHS]

DECORATION: Part = {"hoverinfo": "skip", "showlegend": False, "meta": {"csv": False}}
"""Marks a trace that is not data: it has no hover, no legend entry and no rows in the CSV."""


def figure(
    traces: Sequence[Part],
    x: Part,
    y: Part,
    *,
    title: str | None = None,
    caption: str | None = None,
    click: Mapping[str, str] | None = None,
    reveals: str | None = None,
    table: Callable[[], Mapping[str, Any]] | None = None,
    zoom: str | None = None,
    phone: Part | None = None,
    **layout: Any,
) -> Figure:
    """A figure. Zoom survives a redraw until `uirevision` changes.

    `click` gives the keys of the link that a click sets, with {x}, {y} or {customdata} filled in;
    {x:1} rounds to one decimal. The block named by `reveals` is then scrolled into view.
    `table` gives the CSV's columns, where the traces themselves are not the right ones.
    `zoom` is the key of the link that a zoom sets to west,east,south,north, and a reset drops.
    `phone` holds the parts of the layout that differ on a narrow screen.
    """
    layout = {
        "xaxis": x,
        "yaxis": y,
        "uirevision": "kept",
        "meta": {"click": click, "reveals": reveals, "zoom": zoom},
        **layout,
    }
    about = {"title": title, "caption": caption, "table": table, "phone": phone}
    return {"data": list(traces), "layout": layout, **about}


def axis(title: str, limits: Sequence[float] | Array | None = None, log: bool = False, **more: Any) -> Part:
    """`title` includes the unit. `limits` are in the data's own values, on a logarithmic axis too."""
    part: Part = {"title": {"text": title}, **more}
    if log:
        part = {"type": "log", "exponentformat": "power", **part}
    if limits is not None:
        part["range"] = [float(np.log10(end) if log else end) for end in limits]
    return part


def steady(*values: ArrayLike, margin: float = 0.03) -> list[float]:
    """Round limits that hold all `values`.

    An axis that holds still through small edits shows the data moving, and Plotly need not measure it again.
    """
    known = np.concatenate([np.ravel(part) for part in values])
    known = known[np.isfinite(known)]
    low, high = (known.min(), known.max()) if known.size else (0, 1)
    span = max(high - low, 1e-9 * abs(high)) if high > low else abs(high) or 1
    unit = 10 ** np.floor(np.log10(span / 5))
    step = unit * max(size for size in (1, 2, 5) if size * unit <= span / 5 * (1 + 1e-9))
    below = margin * span * (low != 0)
    return [
        float(step * np.floor((low - below) / step)),
        float(step * np.ceil((high + margin * span) / step)),
    ]


def decades(title: str, low: float, high: float, **more: Any) -> Part:
    """A logarithmic axis from 10^low to 10^high, labelled with ordinary numbers while those are short."""
    ticks: Part = {"tickformat": ",~r"} if low > -5 and high < 8 else {}
    ticks["dtick"] = "D2" if high - low < 2 and ticks else max(1, round((high - low) / 7))
    span = [float(low) - 1e-9, float(high) + 1e-9]
    return axis(title, log=True, range=span, hoverformat=",.3~g", minorloglabels="complete", **ticks, **more)


def line(
    x: ArrayLike,
    y: ArrayLike,
    name: str,
    color: str = SERIES[0],
    dash: str = "solid",
    width: float = 2.4,
    **more: Any,
) -> Part:
    style = {"color": color, "dash": dash, "width": width}
    return {"type": "scatter", "mode": "lines", "x": x, "y": y, "name": name, "line": style, **more}


def points(
    x: ArrayLike,
    y: ArrayLike,
    name: str,
    color: Any = SERIES[0],
    symbol: str = "circle",
    size: float = 9,
    **more: Any,
) -> Part:
    style = {"color": color, "symbol": symbol, "size": size, "line": {"color": PAPER, "width": 1.2}}
    return {"type": "scatter", "mode": "markers", "x": x, "y": y, "name": name, "marker": style, **more}


def bars(x: ArrayLike, y: ArrayLike, name: str, color: Any = SERIES[0], **more: Any) -> Part:
    return {"type": "bar", "x": x, "y": y, "name": name, "marker": {"color": color}, **more}


def band(x: Array, low: Array, high: Array, name: str, color: str = SERIES[0], **more: Any) -> Part:
    """The area between two curves. Points where either is missing are left out."""
    known = np.isfinite(low) & np.isfinite(high)
    x, low, high = x[known], low[known], high[known]
    outline = np.concatenate([x, x[::-1]]), np.concatenate([low, high[::-1]])
    return line(
        *outline, name, color, width=0, fill="toself", fillcolor=color, opacity=0.18, hoverinfo="skip", **more
    )


def by_sign(values: Array) -> list[str]:
    """A colour for each growth rate."""
    return [GROWS if value > 0 else DECLINES for value in values]


def rule(x: float | None = None, y: float | None = None, color: str = MUTED, dash: str = "solid") -> Part:
    """A shape: a line across the whole plot at `x` or at `y`."""
    across = {"xref": "x domain", "x0": 0, "x1": 1, "y0": y, "y1": y}
    upright = {"yref": "y domain", "y0": 0, "y1": 1, "x0": x, "x1": x}
    return {
        "type": "line",
        "layer": "below",
        "line": {"color": color, "width": 1, "dash": dash},
        **(across if x is None else upright),
    }


def shaded(low: float, high: float, color: str = SHADE) -> Part:
    """A shape: a tint between two values of x."""
    box = {"yref": "y domain", "y0": 0, "y1": 1, "x0": low, "x1": high}
    return {"type": "rect", "layer": "below", "line": {"width": 0}, "fillcolor": color, **box}


def label(x: float, y: float, text: str, color: str = MUTED, **more: Any) -> Part:
    """An annotation without an arrow."""
    return {"x": x, "y": y, "text": text, "showarrow": False, "font": {"color": color}, **more}


def heatmap(
    x: Array, y: Array, z: Array, name: str, scale: palette.Scale, limits: Sequence[float], **more: Any
) -> Part:
    """`z` is (y, x), and `name` titles the colour bar."""
    return {
        "type": "heatmap", "x": x, "y": y, "z": z, "name": name, "zsmooth": "fast", "hoverongaps": False,
        "colorscale": scale, "zmin": limits[0], "zmax": limits[1], "colorbar": {"title": {"text": name}}, **more,
    }  # fmt: skip


def ratio_heatmap(
    x: Array, y: Array, z: Array, name: str, scaled_to: Array | None = None, **more: Any
) -> list[Part]:
    """R0 or Rp, diverging at 1 on a logarithmic scale that reaches the top of `scaled_to`, or else of `z`.

    Plotly has no logarithmic colours. So that hover and CSV keep the true values, the heatmap's stops are
    spaced geometrically, and an empty second trace draws the colour bar.
    """
    top = np.fmax.reduce(z if scaled_to is None else scaled_to, axis=None, initial=1.0, keepdims=True)
    low, high = palette.growth_limits(np.log10(top), 0.3)
    where = np.union1d(np.linspace(0, 1, 24)[1:-1], [stop for stop, _ in palette.GROWTH])
    values = 10 ** (low + where * (high - low))
    scale = tuple(
        zip(
            ((values - values[0]) / np.ptp(values)).tolist(),
            palette.sampled(palette.GROWTH, where),
            strict=True,
        )
    )
    ticks = (
        np.arange(np.ceil(low), np.floor(high) + 1, max(1, (high - low) // 5))
        if high >= 1
        else np.log10([0.25, 0.5, 1, 2])
    )
    colorbar = {
        "title": {"text": name},
        "tickvals": ticks.tolist(),
        "ticktext": [f"{10**tick:g}" for tick in ticks],
    }
    key = {"color": [0], "colorscale": palette.GROWTH, "cmin": low, "cmax": high, "colorbar": colorbar}
    return [
        heatmap(x, y, z, name, scale, (values[0], values[-1]), showscale=False, **more),
        {"type": "scatter", "mode": "markers", "x": [None], "y": [None], "marker": key, **DECORATION},
    ]


def category_heatmap(
    x: Array, y: Array, z: Array, categories: Sequence[tuple[str, str]], **more: Any
) -> list[Part]:
    """Codes 0, 1, 2… with a (label, colour) each, and a legend entry for each one that occurs."""
    count = len(categories)
    scale = tuple(
        ((index + end) / count, color) for index, (_, color) in enumerate(categories) for end in (0, 1)
    )
    options = {"zsmooth": False, "showscale": False, "hoverinfo": "x+y", **more}
    keys = [swatch(name, color) for code, (name, color) in enumerate(categories) if (z == code).any()]
    return [heatmap(x, y, z, "Category", scale, (-0.5, count - 0.5), **options), *keys]


def swatch(name: str, color: str) -> Part:
    """A legend entry for an area."""
    key = points(
        np.full(1, np.nan), np.full(1, np.nan), name, color, "square", 13, **DECORATION | {"showlegend": True}
    )
    key["marker"]["line"] = {"color": MUTED, "width": 0.5}
    return key


def level_line(
    x: Array, y: Array, z: Array, level: float, name: str, color: str = "var(--edge)", **more: Any
) -> Part:
    """The line along which `z` (y, x) crosses `level`."""
    vertices = None
    if min(z.shape) > 1:
        (vertices,) = contourpy.contour_generator(x, y, z, line_type="ChunkCombinedNan").lines(level)[0]
    across, up = np.full((2, 1), np.nan, np.float32) if vertices is None else vertices.T.astype(np.float32)
    style: Part = {"width": 1.2, "showlegend": True}
    return line(across, up, name, color, **DECORATION | style | more)


def hatching(x: Array, y: Array, mask: Array, name: str, **more: Any) -> list[Part]:
    """A see-through pattern over the cells of `mask` (y, x); nothing if it is empty."""
    if not mask.any() or min(mask.shape) < 2:
        return []
    regions: Any = contourpy.contour_generator(
        x, y, mask.astype(float), fill_type="ChunkCombinedOffset"
    ).filled(0.5, 2)
    vertices, starts = regions[0][0], regions[1][0]
    outlines = np.insert(vertices, starts[1:-1].astype(int), np.nan, axis=0)
    across, up = _corners(outlines).T.astype(np.float32)
    return [hatched(across, up, name, **more)]


def _corners(outlines: Array) -> Array:
    """(n, 2), without the points along a level or upright run, which are most of those around a grid's cells."""
    stays = np.diff(outlines, axis=0) == 0
    return np.delete(outlines, 1 + np.flatnonzero((stays[:-1] & stays[1:]).any(axis=1)), axis=0)


def hatched(x: ArrayLike, y: ArrayLike, name: str, pattern: str = "/", **more: Any) -> Part:
    """A see-through pattern inside outlines, which NaN separates."""
    fill = {
        "shape": pattern,
        "fgcolor": "var(--hatch)",
        "bgcolor": "rgba(0,0,0,0)",
        "size": 7,
        "solidity": 0.12,
    }
    style: Part = {"fill": "toself", "fillcolor": "rgba(0,0,0,0)", "fillpattern": fill, "showlegend": True}
    return line(x, y, name, mode="none", **DECORATION | style | more)
