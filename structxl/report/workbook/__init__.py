"""Cells, formulas and styles, written as a workbook with every formula's value stored."""
