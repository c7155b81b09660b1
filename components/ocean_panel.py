"""The shared panel that chooses the ocean, the method and the warming."""

from model.analysis.growth import METHODS, methods_for
from model.ocean.datasets import DATASETS, default_name, installed, load_ocean
from model.ocean.warming import CLIMATES, PERIODS, SCENARIOS, Warming
from model.species import Species
from model.water import Ocean

from .fields import Choice, Group, Number
from .view import View

OCEAN = Group("ocean", "Ocean and method", folded=True)
WARMING = Group("warming", "Warming", folded=True)


def ocean(view: View) -> Ocean:
    """The chosen dataset, before any warming."""
    chosen = load_ocean(view.get(_dataset()))
    view.dataset = chosen.label
    return chosen


def label(view: View) -> str:
    """The chosen dataset's name and period, without loading it."""
    return DATASETS[view.get(_dataset())].label


def method(view: View, species: Species) -> str:
    """The way to Λp. A species that allows only one has no control."""
    methods = methods_for(species)
    options = {name: METHODS[name] for name in methods}
    view.method = (
        view.get(Choice("method", "Method for Λp", "mean", options, group=OCEAN))
        if len(methods) > 1
        else methods[0]
    )
    return view.method


def warming(view: View) -> Warming:
    climate = view.get(Choice("climate", "Climate", "none", CLIMATES, group=WARMING))
    period, offset = "2041-2060", 0.0
    if climate in SCENARIOS:
        periods = {name: name.replace("-", "–") for name in PERIODS}
        period = view.get(Choice("climate.period", "Period", period, periods, group=WARMING))
    if climate == "offset":
        offset = view.get(
            Number("climate.offset", "Offset", 1, -10, 10, "°C", 0.1, group=WARMING, span=(-2, 6))
        )
    factor = view.get(
        Number("climate.amplitude", "Seasonal swing", 1, 0, 3, "×", 0.05, group=WARMING, span=(0, 2))
    )
    return Warming(climate, period, offset, factor)


def _dataset() -> Choice:
    options = {name: DATASETS[name].label for name in installed()}
    return Choice("sst", "Sea temperatures", default_name(), options, group=OCEAN)
