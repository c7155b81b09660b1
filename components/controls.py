"""The control for each kind of field. `assets/js/controls.js` keeps them and the link in step."""

import math
from contextlib import suppress
from typing import Any

import dash_mantine_components as dmc
from dash import html
from dash.development.base_component import Component

from model.settings import settings

from .blocks import attributes
from .fields import Choice, Field, FileUpload, Flag, Numeric, PortSearch, Text

_TYPING_PAUSE_MS = 300


def control(field: Field[Any], text: str) -> list[Component]:
    """A label, the input showing `text`, a reset, and a place for a message."""
    reset = html.Button(
        className="reset icon-reset",
        title="Reset",
        **attributes({"aria-label": f"Reset {field.label}", "data-reset": field.key}),
    )
    parts: list[Component] = [
        html.Div([_input(field, text), reset], className=f"field-row is-{type(field).__name__.lower()}")
    ]
    if isinstance(field, Numeric) and field.step:
        parts.append(_slider(field, text))
    if field.help:
        parts.append(html.P(field.help, className="field-help"))
    return [*parts, html.P(id=f"message-{field.key}", className="field-message", role="status")]


def specification(field: Field[Any]) -> dict[str, Any]:
    """What the browser needs to know of a field."""
    known: dict[str, Any] = {
        "default": field.default_text,
        "clears": field.clears,
        "resets": field.clears + field.clears_on_reset,
    }
    if isinstance(field, Numeric):
        known["log"] = field.log
    if isinstance(field, FileUpload):
        known |= {"accept": field.accept, "multiple": field.multiple, "sets": dict(field.sets)}
    return known


def _input(field: Field[Any], text: str) -> Component:
    def identity(kind: str) -> dict[str, str]:
        return {"kind": kind, "key": field.key}

    match field:
        case Numeric():
            label = (
                [f"{field.label} ", html.Span(f"({field.unit})", className="unit")]
                if field.unit
                else field.label
            )
            return dmc.TextInput(
                id=identity("value"), label=label, value=text, debounce=_TYPING_PAUSE_MS, autoComplete="off",
                className="number",
            )  # fmt: skip
        case Choice():
            options: Any = [{"value": value, "label": label} for value, label in field.options.items()]
            if not field.buttons:
                return dmc.Select(
                    id=identity("value"), label=field.label, data=options, value=text, allowDeselect=False,
                    checkIconPosition="right", maxDropdownHeight=340,
                )  # fmt: skip
            buttons = dmc.SegmentedControl(
                id=identity("value"), data=options, value=text, fullWidth=True, transitionDuration=0,
                **attributes({"aria-label": field.label}),
            )  # fmt: skip
            return html.Div([html.Span(field.label, className="field-label"), buttons])
        case Flag():
            return dmc.Switch(id=identity("flag"), label=field.label, checked=text == "1")
        case PortSearch():
            return dmc.Autocomplete(
                id=identity("search"), label=field.label, value=text, placeholder=field.placeholder, data=[],
                filter={"function": "keepAll"}, inputProps={"autoComplete": "off", "spellCheck": False},
            )  # fmt: skip
        case Text():
            return dmc.TextInput(
                id=identity("value"), label=field.label, value=text, placeholder=field.placeholder,
                debounce=2 * _TYPING_PAUSE_MS, autoComplete="off",
            )  # fmt: skip
        case FileUpload() if settings().transfers:
            return html.Button(
                field.label, className="upload icon-upload", **attributes({"data-upload": field.key})
            )
    return html.P("Uploads are turned off on this server.", className="field-help")


def _slider(field: Numeric[Any], text: str) -> Component:
    """It starts at `text`, since a slider that is redrawn in place reports its value as if it had been moved."""
    low, high = (math.log10(end) if field.log else end for end in field.span or (field.low, field.high))
    position = low
    with suppress(ValueError):  # a wrong value has no position
        position = math.log10(field.number(text)) if field.log else field.number(text)
    return dmc.Slider(
        id={"kind": "slider", "key": field.key},
        min=low,
        max=high,
        step=field.step,
        precision=12,
        value=position,
        label=None,
        size="sm",
        thumbSize=16,
        thumbLabel=f"{field.label} slider",
    )
