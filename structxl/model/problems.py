"""Gathers what is wrong with a model, so that one run reports it all."""

from structxl.errors import InputError

MOST_LISTED = 40


class Problems:
    def __init__(self) -> None:
        self.errors: list[str] = []
        self.unlisted = 0
        self.warnings: list[str] = []

    @property
    def is_full(self) -> bool:
        return len(self.errors) >= MOST_LISTED

    def refuse(self, message: str) -> None:
        if self.is_full:
            self.unlisted += 1
        elif message not in self.errors:
            self.errors.append(message)

    def warn(self, message: str) -> None:
        if len(self.warnings) < MOST_LISTED and message not in self.warnings:
            self.warnings.append(message)

    def raise_any(self) -> None:
        if len(self.errors) == 1:
            raise InputError(self.errors[0])
        if self.errors:
            lines = [f"The input has {len(self.errors) + self.unlisted:,} errors:"]
            lines += [f"- {message}" for message in self.errors]
            if self.unlisted:
                lines.append(f"and {self.unlisted:,} more.")
            raise InputError("\n".join(lines))
