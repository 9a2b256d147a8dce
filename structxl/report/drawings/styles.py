"""Pens and lettering. Widths and sizes are in printed points."""

from dataclasses import dataclass

BLACK, GREY, WHITE = "#1a1a1a", "#5f6368", "#ffffff"
BLUE, RED, GREEN, PURPLE = "#17479e", "#b3261e", "#1b6e3c", "#6f3b9e"
CASE_COLOURS = (RED, BLUE, GREEN, PURPLE)


@dataclass(frozen=True)
class Pen:
    layer: int  # higher is drawn later
    colour: str = "none"
    width: float = 0.0
    fill: str = "none"
    dashes: tuple[float, ...] = ()
    # What it costs a label to cover a point of this line.
    weight: int = 2


@dataclass(frozen=True)
class Type:
    colour: str = BLACK
    size: float = 7.5
    bold: bool = False


POSITIVE_AREA = Pen(0, fill="#17479e2e", weight=0)
NEGATIVE_AREA = Pen(0, fill="#e0663c47", weight=0)
KEEP_CLEAR = Pen(0, weight=3)  # unseen: it only keeps labels off
THIN = Pen(1, GREY, 0.4, weight=1)
UNDEFORMED = Pen(1, "#8a8f96", 0.7, dashes=(4, 3), weight=1)
CURVE = Pen(2, BLUE, 0.9)
HATCH = Pen(3, BLACK, 0.45)
SUPPORT = Pen(3, BLACK, 0.8)
SUPPORT_BODY = Pen(4, BLACK, 0.8, WHITE)
FRAME_MEMBER = Pen(5, BLACK, 1.8, weight=4)
TRUSS_BAR = Pen(5, BLACK, 1.1, weight=4)
DEFORMED = Pen(5, BLUE, 1.5, weight=4)
# Thin and dark against broad and pale, so that they differ in greyscale too.
TENSION = Pen(6, BLUE, 1.3, weight=4)
COMPRESSION = Pen(5, "#ec8a63", 3.4, weight=4)
UNSTRESSED = Pen(5, GREY, 0.7, dashes=(4, 3), weight=4)
JOINT = Pen(8, fill=BLACK)
HINGE = Pen(8, BLACK, 0.8, WHITE)
LABEL_BACKING = Pen(9, fill="#ffffffd9", weight=0)
LOAD_LAYER = 7
TEXT_LAYER = 10

NODE_NAME = Type(size=8, bold=True)
FAINT_NODE_NAME = Type(GREY, bold=True)
VALUE = Type()
GOVERNING_VALUE = Type(bold=True)
NOTE = Type(GREY, 7)
CAPTION = Type(size=8.5, bold=True)
