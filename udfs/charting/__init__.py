"""A structure and its diagrams as points that a spreadsheet's own chart can plot."""
