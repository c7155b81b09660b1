"""Growth over mean and amplitude, and why amplitude costs."""

from collections.abc import Sequence

import numpy as np

from copepod_atlas.model.aliases import Array
from copepod_atlas.model.analysis import seasonal
from copepod_atlas.model.analysis.growth import monthly_growth
from copepod_atlas.model.analysis.seasonal import AMPLITUDES, MEANS, Jensen, SeasonGrid
from copepod_atlas.model.analysis.uncertainty import CENTRAL
from copepod_atlas.model.species import Species
from copepod_atlas.model.text import palette, phrases

from . import base, world
from .base import Figure, Part

_HOVER = "%{x:.1f} ± %{y:.1f} °C"


def season_heatmap(grid: SeasonGrid, extras: Sequence[Part] = (), like: SeasonGrid | None = None) -> Figure:
    """Λp over mean and amplitude, in the colours of the grid it is `like`, if any."""
    hover = f"{_HOVER}\nΛp %{{z:+.4f}} a day"
    limits, rate = (
        palette.growth_limits((like or grid).lambda_p),
        np.where(grid.undecided, np.nan, grid.lambda_p),
    )
    axes = grid.means, grid.amplitudes
    traces = [base.heatmap(*axes, rate, "Λp (per day)", palette.GROWTH, limits, hovertemplate=hover)]
    if grid.undecided.any():
        codes = np.where(grid.undecided, 0, np.nan)
        traces += base.category_heatmap(*axes, codes, [("No verdict", palette.NO_VERDICT)], hoverinfo="none")
    return _plane([*traces, base.level_line(*axes, grid.lambda_p, 0, "Λp = 0")], extras)


def ratio_heatmap(r_p: Array, extras: Sequence[Part] = ()) -> Figure:
    """Rp over mean and amplitude."""
    traces = base.ratio_heatmap(MEANS, AMPLITUDES, r_p, "Rp", hovertemplate=f"{_HOVER}\nRp %{{z:.3~g}}")
    return _plane([*traces, base.level_line(MEANS, AMPLITUDES, r_p, 1, "Rp = 1")], extras)


def _plane(traces: Sequence[Part], extras: Sequence[Part]) -> Figure:
    """A click picks a sinusoidal year."""
    return base.figure(
        [*traces, _freezing(), *extras],
        base.axis("Annual mean (°C)", MEANS[[0, -1]], showgrid=False),
        base.axis("Amplitude: half the range (°C)", AMPLITUDES[[0, -1]], showgrid=False),
        click={"water": "sinusoid", "mean": "{x:1}", "amplitude": "{y:1}"},
        hoverdistance=5,
    )


def _freezing() -> Part:
    """The corner in which years would dip below freezing."""
    cold, top = MEANS[0], AMPLITUDES[-1]
    start = seasonal.freezing_amplitude(cold)
    return base.hatched([cold, cold + top - start, cold], [start, top, top], "Would freeze", "\\")


def known_sites(species: Species) -> list[Part]:
    """The species' sites, at the temperatures that their source gives them."""
    known = [
        (site.mean_c, site.range_c / 2, site)
        for site in species.facts.sites
        if site.mean_c is not None and site.range_c is not None
    ]
    return world.site_traces(*zip(*known, strict=True)) if known else []


def without_eggs_line(grid: SeasonGrid) -> Part:
    return base.level_line(
        grid.means, grid.amplitudes, grid.lambda_p, 0, "Λp = 0 without resting eggs", dash="dash", width=1.8
    )


def extrapolated(species: Species) -> list[Part]:
    if species.fitted.warmest is None:
        return []
    name = f"Extrapolated: over {species.fitted.warmest:g} °C"
    return base.hatching(MEANS, AMPLITUDES, seasonal.too_warm(species), name)


def threshold_band(means: Array, amplitudes: Array, chance: Array) -> list[Part]:
    """The lines between which the threshold lies in 95 % of the draws."""
    return [
        base.level_line(means, amplitudes, chance, level, "95 % of draws", dash="dot", showlegend=level < 0.5)
        for level in CENTRAL
    ]


def jensen_figure(
    species: Species, picture: Jensen, salinity: float | None = None, names: Sequence[str] = base.MONTH_LABELS
) -> Figure:
    """λ(T) with the year's intervals on it. With one mortality, their weighted centre is Λp."""
    low, high = base.steady(picture.temperature, picture.mean - 7, picture.mean + 7)
    t = np.linspace(low, high, 161)
    curve = monthly_growth(species, t, salinity)
    slope = np.interp(picture.mean, t, np.gradient(curve, t)) * (high - low) / (np.ptp(curve) or 1)
    above, below = _sides(slope)
    mean_side, year_side = (above, below) if picture.cost >= 0 else (below, above)
    order = np.argsort(picture.temperature)
    ring = np.append(order, order[0])
    hover = "%{text}: %{x:.1f} °C\nλ %{y:+.4f}"
    traces = [
        base.line(
            picture.temperature[ring],
            picture.growth[ring],
            "Chord",
            base.MUTED,
            width=1,
            fill="toself",
            fillcolor=base.SHADE,
            **base.DECORATION,
        ),
        base.line(t, curve, "λ(T)", hovertemplate="%{x:.1f} °C\nλ %{y:+.4f}"),
        base.points(
            picture.temperature,
            picture.growth,
            "Months" if len(names) == 12 else "Seasons",
            base.by_sign(picture.growth),
            text=list(names),
            hovertemplate=hover,
        ),
        base.line(
            [picture.mean] * 2,
            [picture.at_mean, picture.lambda_p],
            "Cost",
            base.INK,
            "dot",
            1.5,
            **base.DECORATION,
        ),
        _named(picture.mean, picture.at_mean, "At the mean", "circle-open", mean_side),
        _named(picture.mean, picture.lambda_p, "Over the year", "diamond", year_side),
    ]
    if not species.shares_mortality:
        average = [picture.mean], [picture.average]
        traces.append(base.points(*average, "The average of λ", base.MUTED, "x-thin-open", 10))
    y = base.axis(
        "λ (per day)",
        base.steady(curve, picture.growth, picture.lambda_p, margin=0.08),
        hoverformat="+.4f",
        zeroline=True,
        zerolinecolor=base.MUTED,
    )
    return base.figure(traces, base.axis("Temperature (°C)", (low, high)), y, showlegend=False)


def _sides(slope: float) -> tuple[str, str]:
    """Where labels above and below a curve keep clear of it. A `slope` of 1 is the plot's diagonal."""
    if abs(slope) < 0.4:
        return "top center", "bottom center"
    return ("top left", "bottom right") if slope > 0 else ("top right", "bottom left")


def _named(mean: float, rate: float, name: str, symbol: str, side: str) -> Part:
    words: Part = {
        "mode": "markers+text",
        "text": [f"{name}: {phrases.rate(rate)}"],
        "textposition": side,
        "cliponaxis": False,
        "textfont": {"color": base.INK, "shadow": "auto"},
    }
    return base.points([mean], [rate], name, base.INK, symbol, 12, hoverinfo="skip", **words)
