"""The one error that is shown to users."""


class InputError(ValueError):
    """Bad input. The message is a sentence that names the cause and the way out.

    `field` names the parameter at fault, when there is one, so that a page can show the message beside it.
    """

    def __init__(self, message: str, field: str | None = None) -> None:
        super().__init__(message)
        self.field = field


def quoted(text: object, limit: int = 60) -> str:
    """A user's value in quotation marks, cut short enough for a message."""
    shown = " ".join(str(text).split())
    return f"“{shown[:limit]}…”" if len(shown) > limit else f"“{shown}”"
