"""The rectangle that CHART_POINTS fills. Its size never changes, so that a chart's ranges need not."""

ROWS = 500
# The first column of each part: x and y, then for the last two, the text.
STRUCTURE, CURVE, NAMES, FIGURES = 0, 2, 4, 7
EFFECTS = ("loads", "moment", "shear", "axial", "deflection")
