"""Expressions written as spreadsheet formulas that point at the cells where their parts are shown."""

from collections.abc import Iterable
from typing import Any, NamedTuple

from openpyxl.utils import get_column_letter

from structxl.working.expressions import Address, Expr, Input, Matrix

_PRECEDENCE = {"<": 0, "<=": 0, ">": 0, ">=": 0, "=": 0, "&": 1, "+": 2, "-": 2, "*": 3, "/": 3, "^": 5}
_NEGATION, _ATOM = 3, 9
_TAKES_RANGES = {"SUM", "MAX", "MIN", "AND", "OR"}
# Excel allows 8,192 characters, 64 levels of nesting and 255 characters in a quoted text.
_MOST_CHARACTERS, _MOST_DEPTH, _MOST_QUOTED = 5000, 50, 250
_REFERENCE_LENGTH = 16


class Place(NamedTuple):
    sheet: str
    row: int
    column: int

    @property
    def coordinate(self) -> str:
        return f"{get_column_letter(self.column)}{self.row}"

    def seen_from(self, sheet: str) -> str:
        if sheet == self.sheet:
            return self.coordinate
        if self.sheet.isascii() and self.sheet.isalpha() and len(self.sheet) > 4:
            return f"{self.sheet}!{self.coordinate}"
        quoted = self.sheet.replace("'", "''")
        return f"'{quoted}'!{self.coordinate}"

    def range_to(self, last: "Place", sheet: str) -> str:
        return self.seen_from(sheet) if last == self else f"{self.seen_from(sheet)}:{last.coordinate}"


class Formulas:
    """Tell it where everything is shown, then ask for `formulas()`.

    What a formula needs but no sheet shows, or would make it too long, is given a cell on `spare_sheet`.
    """

    def __init__(self, spare_sheet: str) -> None:
        self.inputs: dict[Address, Place] = {}
        self._spare_sheet, self._spare_row = spare_sheet, 1
        self._shown: dict[Expr, list[Place]] = {}
        self._cells: dict[Place, Any] = {}
        self._sizes: dict[Expr, tuple[int, int]] = {}
        self._ranges: dict[Matrix, tuple[Place, Place]] = {}

    def show(self, cell: Any, place: Place) -> None:
        """Record any cell of a table, plain ones too: a range may span blanks but nothing else."""
        self._cells[place] = cell
        if isinstance(cell, Expr):
            self._shown.setdefault(cell, []).append(place)

    def place_of(self, cell: Expr) -> Place:
        """Where it is first shown."""
        if cell not in self._shown:
            self.set_aside([[cell]])
        return self._shown[cell][0]

    def places_of(self, cell: Expr) -> list[Place]:
        return self._shown.get(cell, [])

    def set_aside(self, rows: Iterable[Iterable[Any]]) -> tuple[Place, Place]:
        """Put a block on the spare sheet, and return its corners."""
        first = last = Place(self._spare_sheet, self._spare_row, 1)
        for row in rows:
            for column, cell in enumerate(row, 1):
                last = Place(self._spare_sheet, self._spare_row, column)
                self.show(cell, last)
            self._spare_row += 1
        return first, last

    def range_of(self, matrix: Matrix) -> tuple[Place, Place]:
        """The corners of a rectangle that shows the matrix."""
        if matrix not in self._ranges:
            height, width = matrix.shape
            for corner in self._shown.get(matrix.args[0], []) if isinstance(matrix.args[0], Expr) else []:
                places = [
                    Place(corner.sheet, corner.row + r, corner.column + c)
                    for r in range(height)
                    for c in range(width)
                ]
                if all(
                    self._cells.get(place) is cell for place, cell in zip(places, matrix.args, strict=True)
                ):
                    self._ranges[matrix] = corner, places[-1]
                    break
            else:
                self._ranges[matrix] = self.set_aside(
                    matrix.args[r * width : (r + 1) * width] for r in range(height)
                )
        return self._ranges[matrix]

    def formulas(self) -> Iterable[tuple[Place, str | None, Any]]:
        """Each expression's cell and each spare cell: its place, its formula if it has one, and its value."""
        for cell in list(self._shown):
            self._measure(cell)
        for place, cell in self._cells.items():
            if not isinstance(cell, Expr):
                if place.sheet == self._spare_sheet:
                    yield place, None, cell
                continue
            home = self._home(cell)
            if home != place:
                yield place, f"={home.seen_from(place.sheet)}", cell.value
            elif cell.op == "constant":
                yield place, None, cell.value
            else:
                yield place, f"={self._expand(cell, place)[0]}", cell.value

    def _home(self, cell: Expr) -> Place:
        return self.inputs[cell.address] if isinstance(cell, Input) else self._shown[cell][0]

    def _measure(self, root: Expr) -> None:
        """Depth first without recursion, setting aside whatever would make a formula too long or deep."""
        pending = [root]
        while pending:
            node = pending[-1]
            if node in self._sizes:
                pending.pop()
                continue
            parts = [arg for arg in node.args if isinstance(arg, Expr) and arg not in self._shown]
            unmeasured = [part for part in parts if part not in self._sizes]
            if unmeasured:
                pending += unmeasured
                continue
            if isinstance(node, Matrix):
                self.range_of(node)
                self._sizes[node] = (2 * _REFERENCE_LENGTH, 0)
                continue
            length = sum(len(arg) + 3 if isinstance(arg, str) else _REFERENCE_LENGTH for arg in node.args)
            length += sum(max(0, self._sizes[part][0] - _REFERENCE_LENGTH) for part in parts)
            depth = 0
            for part in sorted(parts, key=self._sizes.__getitem__, reverse=True):
                size, nesting = self._sizes[part]
                is_scalar = not isinstance(part, Matrix) and part.value is not None
                if is_scalar and (
                    nesting >= _MOST_DEPTH or length > _MOST_CHARACTERS and size > _REFERENCE_LENGTH
                ):
                    self.place_of(part)
                    length -= size - _REFERENCE_LENGTH
                else:
                    depth = max(depth, nesting)
            self._sizes[node] = (length, depth + 1)

    def _nearest(self, cell: Any, at: Place) -> Place | None:
        """The copy that a reader has seen most lately: in the same row if there is one."""
        if not isinstance(cell, Expr):
            return None
        places = self._shown.get(cell)
        if places is None:
            return self.inputs[cell.address] if isinstance(cell, Input) else None
        if len(places) == 1 and not isinstance(cell, Input):
            return places[0]
        row_end = (at.sheet, at.row, 1 << 20)
        return max((p for p in places if p.sheet == at.sheet and p <= row_end), default=self._home(cell))

    def _term(self, cell: Any, at: Place) -> tuple[str, int]:
        place = self._nearest(cell, at)
        if place is not None:
            return place.seen_from(at.sheet), _ATOM
        return self._expand(cell, at) if isinstance(cell, Expr) else _literal(cell)

    def _operand(self, cell: Any, at: Place, least: int) -> str:
        text, precedence = self._term(cell, at)
        return text if precedence >= least else f"({text})"

    def _expand(self, node: Expr, at: Place) -> tuple[str, int]:
        op, args = node.op, node.args
        if isinstance(node, Matrix):
            first, last = self._ranges[node]
            return first.range_to(last, at.sheet), _ATOM
        if op == "constant":
            return _literal(node.value)
        if op == "neg":
            text, precedence = self._term(args[0], at)
            if text[0] == "-" and precedence >= _NEGATION:
                return text[1:], _NEGATION
            # A spreadsheet reads -A1^2 as (-A1)^2.
            return (
                f"-({text})" if precedence < _NEGATION or _opens_with_power(text) else f"-{text}"
            ), _NEGATION
        if op == "&":
            return "&".join(self._operand(arg, at, _PRECEDENCE[op]) for arg in args), _PRECEDENCE[op]
        if op in _PRECEDENCE:
            level = _PRECEDENCE[op]
            left = self._operand(args[0], at, level + (op == "^" or level == 0))
            return _joined(left, op, self._operand(args[1], at, level + 1)), level
        if op in _TAKES_RANGES:
            ranges, others = self._gather_ranges(args, at)
            if op == "SUM" and len(args) <= 6 and len(args) == len(ranges) + len(others):
                text = self._operand(args[0], at, _PRECEDENCE["+"])
                for arg in args[1:]:
                    text = _joined(text, "+", self._operand(arg, at, _PRECEDENCE["+"] + 1))
                return text, _PRECEDENCE["+"]
            return f"{op}({','.join([*ranges, *(self._term(arg, at)[0] for arg in others)])})", _ATOM
        return f"{op}({','.join(self._term(arg, at)[0] for arg in args)})", _ATOM

    def _gather_ranges(self, args: tuple[Any, ...], at: Place) -> tuple[list[str], list[Any]]:
        runs: list[list[Place]] = []
        others = []
        for arg in args:
            place = self._nearest(arg, at)
            if place is None:
                others.append(arg)
            elif runs and self._continues(runs[-1][0], runs[-1][1], place):
                runs[-1][1] = place
            else:
                runs.append([place, place])
        return [first.range_to(last, at.sheet) for first, last in runs], others

    def _continues(self, first: Place, last: Place, place: Place) -> bool:
        if place.sheet != last.sheet or place <= last:
            return False
        if first.column == last.column == place.column:
            between = (Place(place.sheet, row, place.column) for row in range(last.row + 1, place.row))
        elif first.row == last.row == place.row:
            between = (
                Place(place.sheet, place.row, column) for column in range(last.column + 1, place.column)
            )
        else:
            return False
        return all(self._cells.get(gap, "") is None for gap in between)


def _joined(left: str, op: str, right: str) -> str:
    if right[0] == "-" and op in "+-":
        return f"{left}{'-' if op == '+' else '+'}{right[1:]}"
    return f"{left}{op}({right})" if right[0] == "-" and op in "*/^" else f"{left}{op}{right}"


def _opens_with_power(text: str) -> bool:
    """Whether the first operator outside brackets and sheet names is ^."""
    depth, quoted = 0, False
    for character in text:
        quoted ^= character == "'"
        if not quoted:
            depth += (character == "(") - (character == ")")
            if depth == 0 and character in "^*/":
                return character == "^"
    return False


def _literal(value: Any) -> tuple[str, int]:
    if isinstance(value, bool):
        return str(value).upper(), _ATOM
    if isinstance(value, str):
        pieces = [value[k : k + _MOST_QUOTED] for k in range(0, len(value), _MOST_QUOTED)] or [""]
        text = "&".join('"' + piece.replace('"', '""') + '"' for piece in pieces)
        return text, _ATOM if len(pieces) == 1 else _PRECEDENCE["&"]
    return repr(float(value) + 0.0).removesuffix(".0").upper(), _ATOM if value >= 0 else _NEGATION
