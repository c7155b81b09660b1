"""Type names shared across the model."""

from collections.abc import Callable
from typing import Any, TypeAlias

from numpy.typing import NDArray

Array: TypeAlias = NDArray[Any]

Progress: TypeAlias = Callable[[float, str], None]
"""Told the share of the work done, from 0 to 1, and what is being done now."""


def silent(share: float, message: str) -> None:
    """The `Progress` that tells nobody."""
