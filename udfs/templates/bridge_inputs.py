"""The Inputs sheet of the moving loads template: spans, a section and a train."""

from collections.abc import Sequence
from typing import Any

from structxl.analysis.influence.words import BEAM_EFFECTS
from structxl.model.continuous_beam import SUPPORT_WORDS
from structxl.report.sheets.inputs import mark_as_inputs
from structxl.report.workbook import styles
from structxl.templates.beams.spans import JOINT_NAMES, SPAN_NAMES
from structxl.templates.examples import BRIDGE
from structxl.templates.grid import MIDDLE, Grid
from structxl.templates.lookups import equal, is_given, number, typed, word
from structxl.templates.topics import INFLUENCE_LINES
from structxl.working.expressions import Input, Num, choose, constant
from structxl_udfs.templates.spills import SpillingBook, Term

_GUIDE = (
    "Type in the yellow cells. Distances are from the beam's left end. Influence lines are for a downward "
    "unit load; a sagging moment and an upward reaction are positive, and V = dM/dx. A hinge is an "
    "unsupported internal hinge. EI may be relative, or blank throughout."
)
_TRAIN_GUIDE = (
    "Give the axle loads, leading axle first, and the spacings between them; or clear both and choose a "
    "vehicle, whose figures you should check against your standard. A lane load covers the adverse lengths "
    "only. Impact is a share, such as 0.33. For a reaction, the section is at the support."
)
_VEHICLES = ("HL-93 truck", "HL-93 truck + lane", "HL-93 tandem", "LM1", "HB 45", "Cooper E80")
_CHOICES = {
    "effect": BEAM_EFFECTS,
    "travel": ("both", "left to right", "right to left"),
    "vehicle": _VEHICLES,
}
_OPTIONS = ("effect", "section", "axles", "spacings", "vehicle", "lane", "impact", "travel")
_LISTS = {"axles": 10, "spacings": 9}


class BridgeInputs:
    """`terms` are offered to the functions. `places` are the span ends; spare ones repeat the last."""

    def __init__(self, book: SpillingBook) -> None:
        self.grid = grid = Grid.page(book, "Inputs", BRIDGE.title)
        self.terms: dict[str, Term] = {}
        mark_as_inputs(grid.sheet)
        grid.title(INFLUENCE_LINES.summary)
        grid.paragraph(_GUIDE)
        units = grid.units_entry()
        self.terms["units"] = Term.of_cells(grid.place(1, -1), units.value)
        model = BRIDGE.model
        grid.heading("Beam")
        supports = self._row("supports", "support", JOINT_NAMES, [node["support"] for node in BRIDGE.nodes])
        spans = self._row("spans", "L", SPAN_NAMES, model.members.length.tolist())
        stiffness = self._row("EI", "EI", (), (model.members.E * model.members.I).tolist())
        self.places: list[Num] = [constant(0.0)]
        for span in spans:
            self.places.append(self.places[-1] + number(span))
        self._options()
        self._model(supports, spans, stiffness)

    def _row(self, name: str, label: str, headings: Sequence[str], example: Sequence[Any]) -> list[Input]:
        grid = self.grid
        if headings:
            grid.headings(["", *headings], centred=True)
        return self._entries(name, label, len(headings) or len(SPAN_NAMES), example)

    def _entries(self, name: str, label: str, count: int, example: Sequence[Any]) -> list[Input]:
        grid, values = self.grid, [*example, *[None] * count][:count]
        cells = [typed("options", name, str(k), value) for k, value in enumerate(values)]
        grid.cell(0, label)
        for column, cell in enumerate(cells, 1):
            grid.entry(column, cell, SUPPORT_WORDS if name == "supports" else ())
        if name in _CHOICES:
            grid.offer(grid.place(1).coordinate, _CHOICES[name], strict=name != "vehicle")
        self.terms[name] = Term.of_cells(grid.place(1), [values], grid.place(count))
        grid.row += 1
        return cells

    def _options(self) -> None:
        grid, given = self.grid, INFLUENCE_LINES.example.options
        grid.heading("Section and train")
        grid.paragraph(_TRAIN_GUIDE)
        grid.headings(["option", "value"])
        cells = {
            name: self._entries(name, name, _LISTS.get(name, 1), given.get(name, ())) for name in _OPTIONS
        }
        grid.cell(0, "method", styles.LABEL)
        grid.cell(1, given["method"][0], styles.LABEL)
        grid.row += 1
        self.section = number(cells["section"][0])
        vehicle, axles = self.terms.pop("vehicle").text, self.terms["axles"]
        self.terms["axles"] = Term(f"IF(COUNTA({vehicle})=0,{axles.text},{vehicle})", axles.value)
        both = f"AND(COUNTA({vehicle})>0,COUNTA({axles.text},{self.terms['spacings'].text})>0)"
        self.warning = f'IF({both},"A vehicle is chosen, so clear the axles and the spacings.","")'

    def _model(self, supports: list[Input], spans: list[Input], stiffness: list[Input]) -> None:
        """The same beam as the tables that the command line reads."""
        grid = self.grid
        grid.heading("The same beam as a model")
        grid.paragraph("For structxl solve and structxl report. It follows the cells above.", styles.SYMBOLS)
        nodes, members = grid.band(0, 3), grid.band(4, 5)
        nodes.headings(["node", "x", "support"], centred=True)
        members.headings(["start", "end", "E", "I", "hinge"], centred=True)
        for k, (name, x, support) in enumerate(
            zip(JOINT_NAMES, self.places, map(word, supports), strict=True)
        ):
            exists, is_hinge = is_given(spans[max(k - 1, 0)]), equal(support, "hinge")
            rows = [(nodes, [name, x, choose(is_hinge, "free", choose(equal(support, ""), "pin", support))])]
            if k:
                EI = stiffness[k - 1]
                properties = [choose(is_given(EI), each, "") for each in (EI, 1.0)]
                rows.append((members, [JOINT_NAMES[k - 1], name, *properties, choose(is_hinge, "end", "")]))
            for table, cells in rows:
                for column, cell in enumerate(cells):
                    table.cell(column, choose(exists, cell, ""), alignment=MIDDLE).fill = styles.FIXED_FILL
                table.row += 1
