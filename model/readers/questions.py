"""The error raised when a file can be read in more than one way."""

from collections.abc import Mapping

from ..errors import InputError


class Ambiguity(InputError):
    """A question that only the user can settle.

    `field` names the option that answers it, and `choices` maps each value of that option to a label.
    """

    def __init__(self, message: str, field: str | None = None, choices: Mapping[str, str] | None = None):
        super().__init__(message, field)
        self.choices = dict(choices or {})
