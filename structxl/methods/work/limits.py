"""Past these sizes nobody could check the working."""

from structxl.errors import NotApplicable
from structxl.model.model import Model

MOST_MEMBERS, MOST_LOADS, MOST_REDUNDANTS = 300, 500, 60


def check_size(model: Model) -> None:
    check_count(len(model.members), MOST_MEMBERS, "members")
    check_count(len(model.loads), MOST_LOADS, "loads")


def check_count(count: int, most: int, things: str) -> None:
    if count > most:
        raise NotApplicable(
            f"This structure has {count:,} {things}, and a readable working is limited to {most}. "
            "Use `structxl solve`, which has no such limit."
        )
