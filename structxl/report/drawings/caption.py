"""The lines under a drawing that say what it shows."""

from dataclasses import dataclass

from structxl.report.drawings import styles
from structxl.report.drawings.paper import Paper, measured
from structxl.report.drawings.styles import Pen, Type

_LINE_SPACING = 11.0
_KEY_LENGTH = 16.0
_OMISSION = "not everything is labelled: see the tables"


@dataclass(frozen=True)
class Caption:
    title: str
    note: str = ""
    key: tuple[tuple[Pen, str], ...] = ()


def write_caption(paper: Paper, caption: Caption, case: str, left: complex, width: float) -> str:
    """Flows from `left` over as many lines as it needs. Returns it as plain text."""
    title = f"{caption.title}: {case}" if case else caption.title
    note = "; ".join(filter(None, [caption.note, _OMISSION * paper.omits_labels]))
    items: list[tuple[Pen | None, str, Type]] = [
        *((None, line, styles.CAPTION) for line in _wrapped(title, styles.CAPTION, width)),
        *((pen, text, styles.NOTE) for pen, text in caption.key),
        *((None, line, styles.NOTE) for line in _wrapped(note, styles.NOTE, width)),
    ]
    x = 0.0
    for pen, text, type in items:
        sample = _KEY_LENGTH + 4 if pen else 0
        if x and x + sample + measured(text, type)[1].real > width:
            x, left = 0.0, left - 1j * _LINE_SPACING
        if pen:
            paper.line(pen, (left + x, left + x + _KEY_LENGTH))
        x += sample + paper.write(text, type, left + x + sample) + 9
    return "; ".join(filter(None, [title, note]))


def _wrapped(text: str, type: Type, width: float) -> list[str]:
    if measured(text, type)[1].real <= width:
        return [text] if text else []
    lines: list[str] = []
    for word in text.split():
        if lines and measured(f"{lines[-1]} {word}", type)[1].real <= width:
            lines[-1] += f" {word}"
        else:
            lines.append(word)
    return lines
