"""The shared panel that chooses and edits the species."""

import io
import math
from dataclasses import replace
from typing import Any

import numpy as np
from dash import html

from model.analysis.thermal import SEA_TEMPERATURES
from model.analysis.uncertainty import with_rounding_draws
from model.errors import InputError
from model.settings import settings
from model.species import (
    DEFAULT,
    Species,
    edited,
    from_link,
    from_toml,
    preset,
    preset_names,
    to_link,
    to_toml,
    vital_rates,
)
from model.species.curves import FORMS
from model.species.files import LINK_PREFIX, MAX_FILE_BYTES
from model.species.schema import LARGEST, Stages
from model.storage import uploads
from model.storage.cache import cached
from model.storage.files import read_input

from . import blocks
from .fields import Choice, FileUpload, Flag, Group, Number, Numeric, Whole
from .page import Download
from .view import SPECIES_KEYS, View

SPECIES = Group("species", "Species")
RATES = Group("rates", "Every rate parameter", folded=True)
GROUPS = (SPECIES, RATES)

_CURVE_TITLES = {
    "fecundity": "Fecundity",
    "mortality": "Mortality",
    "scale": "Development scale b",
    "shape": "Development shape k",
}
_LEVELS = ("mortality.c0", "mortality.value")
_FILE = FileUpload("species.file", "Open a species file", None, group=RATES, accept=".toml")
_ROUNDING = Flag(
    "rounding",
    "Show rounding uncertainty",
    False,
    group=RATES,
    help="From the paper's printed digits alone, so a lower bound.",
)


def species(view: View) -> Species:
    """The species that the link describes, with its edits and draws."""
    original = chosen(view)
    fields = _parameter_fields(original)
    changes: dict[str, float] = {}
    for heading, section in fields.items():
        if heading:
            view.add(RATES, f"heading-{section[0].key}", blocks.paragraph(heading, "field-heading"))
        changes |= {field.key: view.get(field) for field in section}
    rounding = bool(original.decimals and not original.draws) and view.get(_ROUNDING)
    view.show(_FILE)
    view.add(RATES, "species-save", blocks.download("Save this species", "species.toml"))

    changed = [
        key
        for key in view.query
        if key in changes and changes[key] != original.parameters.get(key, original.min_salinity)
    ]
    try:
        result = edited(original, changes)
        _require_mortality(result)
    except InputError as error:
        suspects = [key for key in changed if key.startswith(error.field or "")] or changed or ["species"]
        raise InputError(str(error), suspects[-1]) from None
    if changed:
        title = result.title[:90]
        title = f"{title[:-1]}, edited)" if title.endswith(")") else f"{title} (edited)"
        result = result.model_copy(update={"title": title})
    # Always present, since a change in a group's list of controls would rebuild it in the middle of a drag.
    undo = blocks.action("Undo all edits", {}, clears=SPECIES_KEYS[2:]) if changed else html.Span(hidden=True)
    view.add(SPECIES, "species-restore", undo)
    view.species = with_rounding_draws(result) if rounding else result
    return view.species


def chosen(view: View) -> Species:
    """The species that the link names or carries, before any edit."""
    if _FILE.key in view.query and (upload := view.get(_FILE)):
        opened = from_toml(read_input(upload.paths[0], MAX_FILE_BYTES), upload.name)
        view.rewrite({**_keys(view, opened, upload.token), _FILE.key: None})
        return opened
    options = {name: preset(name).short_title for name in preset_names()}
    word = view.query.get("species", DEFAULT)
    field = Choice("species", "Species", DEFAULT, options, group=SPECIES, clears=SPECIES_KEYS)
    view.show(field)
    with view.blaming("species"):
        carried = from_link(word)
    if not word.startswith(LINK_PREFIX):
        return carried
    view.show(replace(field, options={word: f"Yours: {carried.short_title}", **options}))
    return _with_draws(view, carried) if "draws" in view.query else carried


def adopt(view: View, new: Species, page: str = "") -> None:
    """Make `new` the species on every page, and open `page`. Its draws are kept as an upload."""
    token = None
    if new.draws and settings().transfers:
        token = uploads.store([(f"{new.name}.toml", io.BytesIO(to_toml(new).encode()))]).token
    view.rewrite(_keys(view, new, token), page)


def species_file(view: View) -> Download:
    current = species(view)
    return Download(f"{current.name}.toml", to_toml(current).encode())


def _keys(view: View, new: Species, token: str | None) -> dict[str, str | None]:
    dropped = dict.fromkeys(key for key in view.query if key.partition(".")[0] in SPECIES_KEYS)
    return {**dropped, "species": to_link(new), "draws": token if new.draws else None}


def _with_draws(view: View, carried: Species) -> Species:
    """The coefficients are in the link, so the species outlives the upload that holds its draws."""
    try:
        upload = uploads.fetch(view.query["draws"])
        stored = cached(from_toml, read_input(upload.paths[0], MAX_FILE_BYTES))
        if stored.parameters == carried.parameters:
            return carried.model_copy(update={"draws": stored.draws})
        reason = "belong to another species"
    except InputError:
        reason = "have expired or cannot be read"
    note = f"The draws in this link {reason}, so no uncertainty is shown. Open the species file again to restore them."
    view.add(SPECIES, "draws-note", blocks.caution(note))
    return carried


def _require_mortality(candidate: Species) -> None:
    """Refuse at once an edit that fails inside the fitted range. Pages check the wider range that they use."""
    salinity = np.linspace(*(candidate.fitted.salinity or (0.0, 0.0)), num=5)
    vital_rates(candidate, np.linspace(*candidate.fitted.temperature, 31)[:, None], salinity)


def _parameter_fields(original: Species) -> dict[str, list[Numeric[Any]]]:
    """The fields under each heading. Those without a heading stay in view."""
    values = original.parameters
    sections: dict[str, list[Numeric[Any]]] = {"": []}
    if isinstance(stages := original.development, Stages):
        sections[""].append(
            Whole("k", "Sub-stages, k", stages.k, 1, original.largest_k, "", 1, group=SPECIES)
        )
    for prefix, curve in original.curves.items():
        form = FORMS[curve.form]
        section = sections[f"{_CURVE_TITLES[prefix]}: {form.equation}"] = []
        for name, coefficient in form.coefficients.items():
            key = f"{prefix}.{name}"
            field = _coefficient(key, coefficient.label, values[key], coefficient.unit)
            if key in _LEVELS:
                sections[""].append(_mortality_level(original, field))
            else:
                section.append(field)
    sections[next(heading for heading in sections if heading)].append(
        Number("q", "Share of adults laying, q", original.q, 1e-6, 1, "", 0.01, group=RATES, span=(0.01, 1))
    )
    if isinstance(stages, Stages):
        sections["Development: α·(T − T₀)^−exponent days to the end of each stage"] = [
            Number(
                "threshold", "Threshold T₀", stages.threshold, -50, 50, "°C", 0.1, group=RATES, span=(-5, 12)
            ),
            Number("exponent", "Exponent", stages.exponent, 0.1, 5, "", 0.01, group=RATES, span=(0.5, 3)),
            *(
                Number(f"alpha.{index}", f"α, {stage}", alpha, 1e-3, 1e12, "day·°Cⁿ", group=RATES)
                for index, (stage, alpha) in enumerate(zip(stages.stages, stages.alpha, strict=True), start=1)
            ),
        ]
    if not original.uses_salinity:
        sections["Salinity tolerance: 0 is off"] = [
            Number(
                "min_salinity",
                "Too fresh below",
                original.min_salinity,
                0,
                70,
                "psu",
                0.5,
                group=RATES,
                span=(0, 35),
            )
        ]
    return {heading: section for heading, section in sections.items() if section}


def _coefficient(key: str, label: str, value: float, unit: str) -> Number:
    """A slider over about half the value either way, in round steps. A coefficient of 0 is typed only."""
    if value == 0:
        return Number(key, label, value, -LARGEST, LARGEST, unit, group=RATES)
    step = 10.0 ** (math.floor(math.log10(abs(value))) - 2)
    low, high = (round((value + side * abs(value) / 2) / step) * step for side in (-1, 1))
    return Number(key, label, value, -LARGEST, LARGEST, unit, step, group=RATES, span=(low, high))


def _mortality_level(original: Species, field: Number) -> Number:
    """The coefficient that raises the whole mortality curve, on a slider that stops short of no deaths."""
    field = replace(field, group=SPECIES, label="Mortality", help="Raises or lowers the whole curve of μ.")
    if original.mortality.form not in ("quadratic", "quadratic-surface", "line"):
        return field
    water = np.linspace(*SEA_TEMPERATURES, 169)[:, None], np.linspace(0, 40, 41)
    least = float(vital_rates(original, *water, values={}).mortality.min())
    low = math.ceil((field.default - 0.9 * least) * 1000) / 1000
    return replace(field, unit="per day", step=0.001, span=(low, round(field.default + 0.08, 3)))
