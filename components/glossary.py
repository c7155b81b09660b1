"""The atlas's vocabulary, and links to it from the symbols in any sentence."""

import re
import tomllib
from pathlib import Path
from typing import Any, NamedTuple

from dash import html
from dash.development.base_component import Component


class Term(NamedTuple):
    name: str
    meaning: str
    symbol: str = ""


_SOURCE = Path(__file__).with_suffix(".toml").read_text(encoding="utf-8")
TERMS = {key: Term(**entry) for key, entry in tomllib.loads(_SOURCE).items()}

SYMBOLS = {term.symbol: key for key, term in TERMS.items() if term.symbol}
"""The glossary entry that each symbol links to."""

_SYMBOL = re.compile(rf"(?<![\w./-])({'|'.join(SYMBOLS)})(?![\w-])")


def linked(text: str) -> list[Any]:
    """`text` with the first use of each symbol linked to its entry, and named when pointed at."""
    parts: list[Any] = _SYMBOL.split(text)
    for symbol in set(parts[1::2]):
        key = SYMBOLS[symbol]
        href, hint = f"learn?lesson=glossary#{key}", f"{TERMS[key].name}. {TERMS[key].meaning}"
        parts[parts.index(symbol)] = html.A(symbol, href=href, title=hint, className="term go")
    return parts


def entries() -> Component:
    """Every term, with the symbols first."""
    ordered = sorted(TERMS.items(), key=lambda item: (not item[1].symbol, item[1].name))
    return html.Dl(
        [
            html.Div(
                [
                    html.Dt(f"{term.symbol} · {term.name}" if term.symbol else term.name),
                    html.Dd(term.meaning),
                ],
                id=key,
            )
            for key, term in ordered
        ],
        className="glossary",
    )
