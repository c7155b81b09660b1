"""The scripts that the HTML document loads, and their order. Dash's own list would slow every page."""

import re
from typing import Any

from dash import Dash

# The polyfill replaces built-in functions that every current browser has, and slows Plotly by a fifth.
_UNUSED = ("/dash/deps/polyfill@", "/dash/dcc/", "/dash/dash_table/")
_ON_DEMAND = ("dash_ag_grid",)


class App(Dash):
    def interpolate_index(self, *arguments: Any, **parts: Any) -> str:
        parts["scripts"] = _arranged(parts["scripts"], self.get_asset_url("js/"))
        # Plotly is by far the largest file, so it is asked for ahead of the many small ones.
        early = "".join(
            f'<link rel="preload" as="script" href="{src}">' for src in self.config.external_scripts
        )
        parts["css"] = early + parts["css"]
        return super().interpolate_index(*arguments, **parts)


def _arranged(scripts: str, own: str) -> str:
    """Our own scripts go first, so that the server draws the first view while the libraries load.

    A library in `_ON_DEMAND` is left for `assets/js/session.js` to load, on the first page that uses it.
    """
    tags = [tag for tag in scripts.splitlines() if not any(name in tag for name in _UNUSED)]
    for name in _ON_DEMAND:
        tags = [re.sub(f'src=(?="[^"]*/{name}/)', f'data-library="{name}" data-src=', tag) for tag in tags]
    return "\n".join(sorted(tags, key=lambda tag: f'src="{own}' not in tag))
