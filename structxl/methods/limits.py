"""Past a certain size nobody could check a working."""

from structxl.errors import NotApplicable
from structxl.model.model import Model

MOST_MEMBERS, MOST_LOADS, MOST_REDUNDANTS = 300, 500, 60
MOST_MEMBERS_FOR_STATICS = 400


def check_members(model: Model, most: int = MOST_MEMBERS) -> None:
    if not isinstance(model, Model):
        raise TypeError("Expected a Model. Make one with structxl.read_model or structxl.model_from_tables.")
    check_count(len(model.members), most, "members")


def check_size(model: Model) -> None:
    """For the methods that integrate load by load."""
    check_members(model)
    check_count(len(model.loads), MOST_LOADS, "loads")


def check_count(count: int, most: int, things: str) -> None:
    if count > most:
        raise NotApplicable(
            f"This structure has {count:,} {things}, and a readable working is limited to {most:,}. "
            "Use `structxl solve`, which has no such limit."
        )
