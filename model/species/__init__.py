"""Species as data: the schema, the curve forms, the presets and the rates they give."""

from .edits import edited
from .files import DEFAULT, from_link, from_toml, load_species, preset, preset_names, to_link, to_toml
from .rates import draw_values, vital_rates
from .schema import Species, validated

__all__ = [
    "DEFAULT",
    "Species",
    "draw_values",
    "edited",
    "from_link",
    "from_toml",
    "load_species",
    "preset",
    "preset_names",
    "to_link",
    "to_toml",
    "validated",
    "vital_rates",
]
