"""The atlas's vocabulary, and links to it from the symbols in any sentence."""

import re
from typing import Any

from dash import html

SYMBOLS = {"Λp": "lambda-p", "Rp": "r-p", "R0": "r0", "λ": "lambda", "μ": "mu", "k": "k"}
"""The glossary entry that each symbol links to."""

_SYMBOL = re.compile(rf"(?<![\w./-])({'|'.join(SYMBOLS)})(?![\w-])")


def linked(text: str) -> list[Any]:
    """`text` with the first use of each symbol linked to its entry."""
    parts: list[Any] = _SYMBOL.split(text)
    for symbol in set(parts[1::2]):
        href = f"learn?lesson=glossary#{SYMBOLS[symbol]}"
        parts[parts.index(symbol)] = html.A(symbol, href=href, className="term go")
    return parts
