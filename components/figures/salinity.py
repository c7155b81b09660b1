"""The plane of temperature and salinity: one species' surfaces, a year on them, and two species compared."""

from typing import Any

import numpy as np

from copepod_atlas.model.aliases import Array
from copepod_atlas.model.analysis import salinity
from copepod_atlas.model.analysis.salinity import SURFACES, Box, Region
from copepod_atlas.model.analysis.verdict import extrapolated
from copepod_atlas.model.species import Species
from copepod_atlas.model.text import palette, phrases
from copepod_atlas.model.water import Year

from . import base
from .base import Figure, Part

LARGE, SMALL = 161, 71
"""Points along each axis."""

_HOVER = "%{x:.1f} °C, %{y:.1f} psu"
_REGION_COLOURS = ("#e6ebef", "#c3e3e6", "#fbe3bb", "#62b4bc", "#f0a65c", "#b9aec9")
_DASHES = ("solid", "dash")


def surface(species: Species, name: str, box: Box, points: int = LARGE, year: Year | None = None) -> Figure:
    """One of `SURFACES`, coloured for its values in the measured box and veiled outside it."""
    t, s = salinity.plane(box, points)
    values, growth = salinity.surface(species, name, t, s), salinity.tolerated_growth(species, t, s)
    measured = salinity.measured_box(species)
    inside = salinity.surface(species, name, *salinity.plane(measured, 21))
    x, y, large = t, s[:, 0], points == LARGE
    traces = [
        *_colours(x, y, name, values, inside),
        _veil(box, measured),
        base.level_line(x, y, np.maximum(growth, -1), 0, "Zero growth", width=1.8, showlegend=large),
        _outline(measured, "Measured range", showlegend=large),
    ]
    if species.min_salinity > y[0]:
        traces += base.hatching(x, y, np.isinf(growth), "Too fresh", showlegend=large)
    traces += _beyond_limits(species, box, large)
    if year is not None and year.salinity is not None:
        traces += _loop(year.temperature, year.salinity)

    def table() -> dict[str, Array]:
        return _columns(t, s, {_title(name): values, "Extrapolated": extrapolated(species, t, s)})

    return _plane(traces, box, table=table, showlegend=large)


def george(box: Box, points: int = SMALL) -> Figure:
    t, s = salinity.plane(box, points)
    growth = salinity.george(t, s)
    zero = base.level_line(t, s[:, 0], growth, 0, "Zero growth", width=1.8, showlegend=False)
    return _plane([*_colours(t, s[:, 0], "growth", growth, growth), zero], box)


def regions(
    first: Species, second: Species | None, box: Box, year: Year | None = None, coarse: bool = False
) -> Figure:
    """Which of two species grows where. None is George's E. herdmani."""
    t, s = salinity.plane(box, 121 if coarse else 241)
    found, names = salinity.compare(first, second, t, s), salinity.short_names(first, second)
    x, y, labels = t, s[:, 0], [region.label(*names) for region in Region]
    a, b = np.maximum(found.first, -1), np.maximum(found.second, -1)
    shared = salinity.shared_box(first, second)
    outside = np.broadcast_to(extrapolated(first, t, s) | extrapolated(second or first, t, s), a.shape)
    lead = np.where((a > 0) & (b > 0), a - b, np.nan)
    traces = [
        *base.category_heatmap(
            x,
            y,
            found.region,
            list(zip(labels, _REGION_COLOURS, strict=True)),
            hovertemplate=_HOVER,
            hoverinfo=None,
        ),
        *base.hatching(x, y, outside, "Extrapolated"),
        base.level_line(x, y, lead, 0, "Equal growth", "#ffffff", width=2, showlegend=False),
        *(
            base.level_line(x, y, growth, 0, f"Zero growth, {name}", width=1.8, dash=dash, showlegend=False)
            for growth, name, dash in zip((a, b), names, _DASHES, strict=True)
        ),
    ]
    if shared:
        traces.append(_outline(shared, "Measured range", showlegend=False))
    if year is not None and year.salinity is not None:
        traces += _loop(year.temperature, year.salinity)

    def table() -> dict[str, Array]:
        rates = {
            f"λ of {name} (per day)": rate
            for name, rate in zip(names, (found.first, found.second), strict=True)
        }
        return _columns(t, s, rates | {"Region": np.array(labels)[found.region]})

    caption = (
        f"The solid line is zero growth for {names[0]}, the dashed line for {names[1]}, and the white line equal "
        "growth."
    )
    return _plane(traces, box, table=table, caption=caption)


def _beyond_limits(species: Species, box: Box, showlegend: bool) -> list[Part]:
    """A pattern over the salinities that the animal is not known to last in."""
    if (limits := species.facts.salinity) is None:
        return []
    temperatures, (fresh, salt) = box
    strips = [(fresh, limits.low or fresh), (limits.high or salt, salt)]
    gap = np.full((1, 2), np.nan)
    outlines = [np.vstack([_corners((temperatures, strip)), gap]) for strip in strips if strip[0] < strip[1]]
    if not outlines:
        return []
    x, y = np.vstack(outlines).T
    return [base.hatched(x, y, "Beyond its known salinities", "\\", showlegend=showlegend)]


def _colours(x: Array, y: Array, name: str, values: Array, inside: Array) -> list[Part]:
    """Fitted surfaces run wild beyond their data, so the scale is set by the values `inside` the box."""
    title = _title(name)
    hover = f"{_HOVER}\n{title}: %{{z:.3~g}}"
    short = title.replace(SURFACES[name][0], _symbol(name))
    if name == "r0":
        return base.ratio_heatmap(x, y, values, short, scaled_to=inside, hovertemplate=hover)
    if name == "growth":
        scale, limits = palette.GROWTH, palette.growth_limits(inside)
    else:
        low, high = float(inside.min()), float(inside.max())
        scale, limits = palette.RATE, (low, high) if high > low * (1 + 1e-9) else (0, 2 * high or 1)
    return [base.heatmap(x, y, values, short, scale, limits, hovertemplate=hover)]


def _symbol(name: str) -> str:
    return "Rate" if name == "maturation" else SURFACES[name][0].split()[-1]


def _title(name: str) -> str:
    label, unit = SURFACES[name]
    return f"{label} ({unit})" if unit else label


def _plane(traces: list[Part], box: Box, **more: Any) -> Figure:
    x = base.axis("Temperature (°C)", box[0], showgrid=False)
    y = base.axis("Salinity (psu)", box[1], showgrid=False)
    return base.figure(traces, x, y, uirevision=str(box), **more)


def _outline(box: Box, name: str, showlegend: bool = True) -> Part:
    x, y = _corners(box).T
    return base.line(x, y, name, "var(--edge)", "dot", 1.4, **base.DECORATION | {"showlegend": showlegend})


def _veil(view: Box, clear: Box) -> Part:
    """Pales all of `view` but `clear`, which is traced the other way round and so makes a hole."""
    ring = np.concatenate([_corners(view), _corners(clear)[::-1]])
    fill = {"fill": "toself", "fillcolor": "rgba(255,255,255,0.45)"}
    return base.line(ring[:, 0], ring[:, 1], "Extrapolated", width=0, **base.DECORATION | fill)


def _corners(box: Box) -> Array:
    (t0, t1), (s0, s1) = box
    return np.array([(t0, s0), (t1, s0), (t1, s1), (t0, s1), (t0, s0)])


def _loop(temperature: Array, psu: Array) -> list[Part]:
    """The months in order, closed into a loop, with every third one named."""
    colour, months = "#5b2a9d", base.MONTH_LABELS
    closed = np.append(temperature, temperature[0]), np.append(psu, psu[0])
    hover = [
        f"{month}: {phrases.fixed(t)} °C, {phrases.fixed(s)} psu"
        for month, t, s in zip(months, temperature, psu, strict=True)
    ]
    dots = base.points(
        temperature, psu, "The year", colour, mode="markers+text", hovertext=hover, hoverinfo="text",
        text=[month if index % 3 == 0 else "" for index, month in enumerate(months)],
        textposition=["top center" if s >= np.nanmean(psu) else "bottom center" for s in psu],
        textfont={"color": "#2d1152", "weight": 600, "shadow": "0 0 3px #fff, 0 0 3px #fff"},
    )  # fmt: skip
    dots["marker"]["line"]["color"] = "#ffffff"
    return [base.line(*closed, "Loop", colour, width=2, **base.DECORATION), dots]


def _columns(t: Array, s: Array, values: dict[str, Array]) -> dict[str, Array]:
    columns = {"Temperature (°C)": t, "Salinity (psu)": s, **values}
    return dict(
        zip(columns, (column.ravel() for column in np.broadcast_arrays(*columns.values())), strict=True)
    )
