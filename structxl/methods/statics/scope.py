"""What statics by hand can take on, and what to say when it cannot."""

from structxl.errors import NotApplicable
from structxl.methods.live import Loading
from structxl.model.model import Model
from structxl.working.content import Step

MOST_MEMBERS = 400


def refuse_large(model: Model) -> None:
    if len(model.members) > MOST_MEMBERS:
        raise NotApplicable(
            f"The structure has {len(model.members):,} members, and statics by hand is limited to "
            f"{MOST_MEMBERS}. Use `structxl solve`."
        )


def note_imposed_movements(step: Step, loading: Loading) -> None:
    kinds = {
        "settlement": loading.settlements,
        "temperature": loading.temperature or loading.gradient,
        "misfit": loading.misfit,
    }
    if present := [kind for kind, amounts in kinds.items() if amounts]:
        step.note(f"Forces that statics alone can find are not affected by {' or '.join(present)}.")
