"""Finding the tables, and what stands around them, in sheets of cells."""
