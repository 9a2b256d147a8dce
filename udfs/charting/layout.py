"""The rows that CHART_POINTS gives to each part. They never change, so that a chart's ranges need not."""

STRUCTURE, CURVE, NAMES, FIGURES = range(250), range(250, 670), range(670, 700), range(700, 750)
EFFECTS = ("loads", "moment", "shear", "axial", "deflection")
