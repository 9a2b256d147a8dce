"""Edit the inputs of written calc sheets, have LibreOffice recalculate them, and read what they show."""

import random
from dataclasses import dataclass
from functools import partial
from io import BytesIO
from operator import add, mul

import openpyxl

import structxl
from structxl.methods.conclusion import AGREEMENT
from structxl.report.calc_book import calc_book
from structxl.working.draft import NOT_COMPARED
from structxl.working.expressions import constant, value_of
from structxl.working.working import OK
from support.libreoffice import convert

_SCALABLE = ("value", "value2", "E", "I", "A", "kx", "ky", "kr")


@dataclass
class Recalculated:
    model: structxl.Model | None  # the edited workbook, read back; None if it no longer is a valid model
    results: dict  # as Working.results
    verdicts: dict  # by label, the text that each check shows
    errors: list  # cells that show an error value
    workbook: openpyxl.Workbook

    def assert_sound(self):
        """No error value, and every live check says OK."""
        assert not self.errors
        for label, text in self.verdicts.items():
            assert text in (OK, NOT_COMPARED), f"{label}: {text}"
        assert self.verdicts.get(AGREEMENT) != OK, "a stored comparison still says OK after an edit"


def scrambled(model, working, seed, *, spans=True):
    """New values for every followed load, factor and stiffness, and longer spans for a beam.

    Returns {Address: function of the old value}; `recalculate` also takes plain values.
    """
    rng = random.Random(seed)
    edits = {}
    for address in sorted(working.links.followed, key=str):
        if address.table == "combinations" or address.column in _SCALABLE:
            edits[address] = partial(mul, rng.uniform(0.6, 1.7))
    if spans and model.is_beam:
        growth = {}
        for node in sorted(range(len(model.nodes)), key=model.nodes.x.__getitem__):
            growth[node] = (
                max(growth.values(), default=0) + rng.uniform(0.05, 0.4) * model.members.length.min()
            )
        for address in working.links.followed:
            if address.table == "nodes" and address.column == "x":
                edits[address] = partial(add, float(growth[address.row]))
    return edits


def recalculate(jobs, folder):
    """Each job is (model, working, {Address: new value}). All share one run of LibreOffice."""
    paths, layouts = [], []
    for number, (model, working, edits) in enumerate(jobs):
        book = calc_book(model, [working])
        answers = {answer.name: book.formulas.place_of(constant(answer.number)) for answer in working.answers}
        verdicts = {verdict.label: book.formulas.place_of(verdict.text) for verdict in working.verdicts}
        # Saving with openpyxl drops the stored values, which is what makes LibreOffice calculate.
        workbook = openpyxl.load_workbook(BytesIO(book.to_bytes()))
        for address, new in edits.items():
            place = book.formulas.inputs[address]
            cell = workbook[place.sheet][place.coordinate]
            cell.value = new(cell.value) if callable(new) else value_of(new)
        paths.append(folder / f"sheet{number}.xlsx")
        workbook.save(paths[-1])
        layouts.append((answers, verdicts))
    return [
        _read(path, *layout)
        for path, layout in zip(convert(paths, folder / "recalculated"), layouts, strict=True)
    ]


def _read(path, answers, verdicts):
    workbook = openpyxl.load_workbook(path, data_only=True)
    errors = [
        f"{sheet.title}!{cell.coordinate}"
        for sheet in workbook
        if sheet.sheet_state == "visible"
        for row in sheet.iter_rows()
        for cell in row
        if cell.data_type == "e"
    ]
    try:
        model = structxl.read_model(path)
    except structxl.InputError:
        model = None

    def shown(places):
        return {name: workbook[place.sheet][place.coordinate].value for name, place in places.items()}

    return Recalculated(model, shown(answers), shown(verdicts), errors, workbook)
