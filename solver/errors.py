"""The one error that bad input raises."""


class InputError(ValueError):
    """Input that cannot be used. The message names the place, the cause and the remedy."""

    def __init__(self, cause: str, remedy: str = "", *, file: str = "", line: int | None = None):
        self.cause, self.remedy, self.file, self.line = cause, remedy, file, line
        super().__init__(cause)

    def __str__(self) -> str:
        place = ", ".join(filter(None, [self.file, f"line {self.line}" if self.line else ""]))
        text = f"{self.cause}. {self.remedy}".strip()
        return f"{place}: {text}" if place else text
