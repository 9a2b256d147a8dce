"""Member ends as people label them by hand: AB and BA, or N1-N2 and N2-N1."""

import re
from collections.abc import Collection, Sequence
from typing import NamedTuple

from structxl.errors import InputError
from structxl.model.cells import MINUS_SIGNS


class EndLabel(NamedTuple):
    """`near` and `far` are joints, in capitals so that letter case does not matter."""

    typed: str
    near: str
    far: str


def read_labels(typed: Sequence[str]) -> list[EndLabel]:
    spellings = [label.upper().translate(MINUS_SIGNS) for label in typed]
    if all(re.fullmatch(r"M[_ ]?\w\w", spelling) for spelling in spellings):  # M_AB is the moment at AB
        spellings = [spelling[-2:] for spelling in spellings]
    known = set(spellings)
    labels: dict[tuple[str, str], EndLabel] = {}
    for label, spelling in zip(typed, spellings, strict=True):
        joints = _joints(spelling, known)
        if len(joints) != 2 or not all(joints):
            raise InputError(
                f"ends: it is unclear which two joints '{label}' joins. Write the near joint and then the "
                "far one, as AB, or as N1-N2 for longer names. Leave the row's own label out of the range."
            )
        near, far = joints
        if near == far:
            raise InputError(f"ends: '{label}' joins {near} to itself. Name two different joints.")
        if (near, far) in labels:
            raise InputError(f"ends: '{label}' is there twice. Each member has two ends, such as AB and BA.")
        labels[near, far] = EndLabel(label, near, far)
    return list(labels.values())


def _joints(spelling: str, known: Collection[str]) -> list[str]:
    if parted := re.search(r"\s*-\s*", spelling) or re.search(r"\s+", spelling):
        return spelling.split(parted[0])
    if len(spelling) == 2:
        return list(spelling)
    # B1B2 can be parted only by finding B2B1 among the others.
    partings = [[spelling[:k], spelling[k:]] for k in range(1, len(spelling))]
    matched = [[near, far] for near, far in partings if far + near in known]
    return matched[0] if len(matched) == 1 else []
