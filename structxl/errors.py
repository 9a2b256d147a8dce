"""The errors a user can cause, and the wording they share."""

from collections.abc import Iterable
from difflib import get_close_matches


class InputError(ValueError):
    """Bad input, an unstable structure included. The message gives the place, cause and remedy."""


class NotApplicable(InputError):
    """A sound model that the chosen hand method cannot work. The message names one that can."""


class ModelWarning(UserWarning):
    """A model that can be solved, but probably holds a slip."""


def name_list(names: Iterable[str], most: int = 12) -> str:
    """'A, B and C', cut short so that a large model does not flood the message."""
    listed = list(names)
    if len(listed) > most:
        return f"{', '.join(listed[:most])} and {len(listed) - most:,} more"
    if len(listed) > 1:
        return f"{', '.join(listed[:-1])} and {listed[-1]}"
    return "".join(listed)


def suggestion(typed: str, choices: Iterable[str]) -> str:
    """The remedy for an unknown word: the nearest choice if there is one, then the choices."""
    by_folded = {choice.casefold(): choice for choice in choices}
    if not by_folded:
        return "There are none to choose from."
    nearest = get_close_matches(typed.casefold()[:100], list(by_folded)[:2000], n=1)
    guess = f"Did you mean '{by_folded[nearest[0]]}'? " if nearest else ""
    return f"{guess}Choose from: {name_list(by_folded.values(), most=16)}."
