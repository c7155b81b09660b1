"""Changing a species' parameters by name."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from ..errors import InputError, quoted
from .schema import Species, validated


def edited(species: Species, changes: Mapping[str, float]) -> Species:
    """A validated copy with some of `species.editable` replaced.

    Draws move with an edited parameter and keep their spread.
    """
    before = species.editable
    for name in changes:
        if name not in before:
            raise InputError(f"{species.title} has no parameter {quoted(name)}.", name)
    changes = {name: float(value) for name, value in changes.items() if value != before[name]}
    if not changes:
        return species
    content = species.model_dump(mode="json")
    for name, value in changes.items():
        _assign(content, name, value)
    if species.draws:
        shift = [changes.get(name, before[name]) - before[name] for name in species.draws.parameters]
        content["draws"]["values"] = (np.array(species.draws.values) + shift).tolist()
    return validated(content, "The edited species")


def _assign(content: dict[str, Any], name: str, value: float) -> None:
    prefix, _, member = name.partition(".")
    development = content["development"]
    if prefix == "alpha":
        development["alpha"][int(member) - 1] = value
    elif member:
        (content if prefix in content else development)[prefix][member] = value
    elif name == "k":
        development["k"] = int(value) if value.is_integer() else value
    else:
        (content if name in content else development)[name] = value
