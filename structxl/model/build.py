"""From what a source holds to a validated model."""

from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from structxl.errors import name_list
from structxl.model.headings import TABLES
from structxl.model.model import Model, Units
from structxl.model.problems import Problems
from structxl.model.slips import refuse_loose_nodes, warn_of_slips
from structxl.model.tables.combinations import read_combinations
from structxl.model.tables.load_fit import LoadFit
from structxl.model.tables.load_rules import LoadRules
from structxl.model.tables.loads import fill_in_defaults, read_loads, spans_of
from structxl.model.tables.members import read_members
from structxl.model.tables.nodes import read_nodes
from structxl.model.tables.notation import Notation
from structxl.model.tables.table import Table


@dataclass
class Contents:
    """What a source holds, filled in as it is found."""

    tables: dict[str, Any] = field(default_factory=dict)
    title: str = ""
    units: Units = Units()
    title_block: dict[str, str] = field(default_factory=dict)
    options: dict[str, tuple[float | str, ...]] = field(default_factory=dict)
    semicolons: bool = False  # it is text whose fields are split by semicolons
    problems: Problems = field(default_factory=Problems)


def build_model(contents: Contents) -> Model:
    problems = contents.problems
    tables = [Table(name, contents.tables.get(name), problems) for name in TABLES]
    node_table, member_table, load_table, combination_table = tables
    for table in (node_table, member_table):
        if not table.rows and not table.is_broken:
            table.refuse_whole("the table is missing or has no rows. A model needs nodes and members.")
    notation = Notation(contents.units, tables, contents.semicolons)

    nodes, node_names = read_nodes(node_table, notation)
    if not member_table.rows:
        problems.raise_any()
    members, member_names, defaulted = read_members(member_table, nodes, node_names, notation)
    if node_table.is_sound and member_table.is_sound:
        refuse_loose_nodes(node_table, nodes, members)
    if defaulted and member_table.is_sound and np.count_nonzero(nodes.springs):
        _refuse_springs(node_table, nodes.springs, defaulted)

    loads, cases = read_loads(
        load_table, members, (node_names, member_names), combination_table.cells, notation
    )
    span = spans_of(loads, members)
    combinations = {}
    if combination_table.rows:
        combinations = read_combinations(combination_table, cases, not load_table.is_broken, notation)
    units = replace(contents.units, stated=True) if notation.has_converted else contents.units
    model = Model(
        nodes,
        members,
        loads,
        cases,
        combinations,
        contents.title,
        units,
        defaulted,
        contents.title_block,
        contents.options,
    )
    LoadRules(load_table, model, span).check()
    if member_table.is_sound:
        LoadFit(load_table, model, span).check(node_table.is_sound)
    problems.raise_any()

    fill_in_defaults(loads, span)
    notation.warn_of_bare_numbers()
    warn_of_slips(nodes, members, problems)
    return replace(model, warnings=tuple(problems.warnings)) if problems.warnings else model


def _refuse_springs(table: Table, springs: np.ndarray, defaulted: tuple[str, ...]) -> None:
    for column, stiffness in zip(("kx", "ky", "kr"), springs.T, strict=True):
        table.refuse(
            stiffness > 0,
            column,
            lambda i: (
                f"a spring needs real stiffness beside it, and {name_list(defaulted)} is blank for every "
                "member. Fill it in, in the members table."
            ),
        )
