"""A figure on its way out: to the browser, with arrays as binary and text made inert, or to a CSV file."""

import base64
import html
from typing import Any

import numpy as np

from .base import Figure

_NOT_SHOWN = ("source", "meta", "customdata")
_OUR_OWN = ("labelalias", "colorscale")  # long, and never a user's text


def for_browser(part: Any, key: str = "") -> Any:
    """Plotly reads some HTML in its text, so all of it is escaped here, whoever wrote it."""
    if key in _OUR_OWN:
        return part
    if isinstance(part, dict):
        return {name: for_browser(value, key if key == "meta" else name) for name, value in part.items()}
    if isinstance(part, np.ndarray) and part.dtype.kind in "fiub" and part.ndim and part.size:
        single = part.ndim > 1 or part.dtype == np.float32
        with np.errstate(over="ignore"):
            array = np.ascontiguousarray(part, dtype="<f4" if single else "<f8")
        shape = ",".join(map(str, array.shape))
        return {"dtype": array.dtype.str[1:], "shape": shape, "bdata": base64.b64encode(array.data).decode()}
    if isinstance(part, np.ndarray | np.generic):
        return for_browser(part.tolist(), key)
    if isinstance(part, list | tuple | range):
        if set(map(type, part)) == {str}:  # thousands of names, perhaps, so all at once
            texts = list(part) if key in _NOT_SHOWN else _inert("\0".join(map(str, part))).split("\0")
            if len(texts) == len(part):
                return texts
        return [for_browser(item, key) for item in part]
    if isinstance(part, str) and key not in _NOT_SHOWN:
        return _inert(part) + "<extra></extra>" * (key == "hovertemplate")
    return part


def _inert(text: str) -> str:
    return html.escape(text, quote=False).replace("\n", "<br>")


def as_columns(figure: Figure) -> dict[str, Any]:
    """The figure's data, a row a point: the series, then a column for each axis title."""
    if figure["table"]:
        return dict(figure["table"]())
    series: list[str] = []
    columns: dict[str, list[Any]] = {}
    for trace in figure["data"]:
        if not trace.get("meta", {}).get("csv", True):
            continue
        x, y = trace["x"], trace["y"]
        values = {}
        if "z" in trace:
            x, y = (grid.ravel() for grid in np.meshgrid(x, y))
            values[trace["name"]] = np.ravel(trace["z"])
        for name, cells in {_title(figure, trace, "x"): x, _title(figure, trace, "y"): y, **values}.items():
            column = columns.setdefault(name, [])
            column += [None] * (len(series) - len(column)) + list(cells)
        series += [trace.get("name", "")] * len(x)
    return {"series": series, **columns}


def _title(figure: Figure, trace: dict[str, Any], letter: str) -> str:
    name = trace.get(f"{letter}axis", letter).replace(letter, f"{letter}axis")
    return figure["layout"].get(name, {}).get("title", {}).get("text") or letter
