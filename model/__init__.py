"""The science and the data it reads.

`__all__` is the public API, which only ever grows. Each name is imported when it is first used, so importing
the package costs nothing.
"""

from importlib import import_module
from typing import Any

from .version import __version__ as __version__

_MODULES = {
    "errors": ["InputError"],
    "readers.questions": ["Ambiguity"],
    # Species and their growth
    "species": ["Species", "preset", "preset_names", "load_species", "edited", "to_toml"],
    "analysis.growth": ["r0", "growth_rate", "lambda_p", "r_p"],
    "analysis.thermal": ["thermal_window"],
    "analysis.salinity": ["surface", "compare"],
    "analysis.cohorts": ["population"],
    "analysis.uncertainty": ["with_rounding_draws", "probability_map"],
    # Water
    "water": ["Year", "Ocean"],
    "ocean.datasets": ["load_ocean", "open_ocean"],
    "ocean.downloads": ["download"],
    "ocean.cells": ["year_at"],
    "ocean.ports": ["find_port", "year_for"],
    "ocean.warming": ["Warming", "warmed"],
    "readers.record": ["read_record", "RecordOptions"],
    "readers.example_record": ["example_record"],
    "readers.places": ["read_places"],
    # Verdicts
    "analysis.place": ["assess", "sinusoidal_year"],
    "analysis.record_years": ["record_years"],
    "analysis.maps": ["world_map"],
    "analysis.change": ["habitat_change"],
    "analysis.ports": ["rank_ports"],
    # Ballast
    "maths.mating": ["mating_probability"],
    "ballast.acartia": ["acartia_critical_density"],
    "ballast.inputs": ["Voyage"],
    "ballast.voyage": ["screen_voyage"],
    # Fitting and calibration
    "fitting.assembly": ["fit_species", "FitOptions"],
    "fitting.tables": ["LabFile"],
    "calibration.occurrences": ["read_occurrences", "established_sites"],
    "calibration.scoreboard": ["score_occurrences", "calibrate_occurrences"],
    # Files to take away
    "exports.maps": ["export_map", "Frame"],
    "exports.report.place": ["place_report"],
    "exports.report.voyage": ["voyage_report"],
}
_HOMES = {name: module for module, names in _MODULES.items() for name in names}

__all__ = list(_HOMES)


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f".{_HOMES[name]}", __name__), name)


def __dir__() -> list[str]:
    return __all__
