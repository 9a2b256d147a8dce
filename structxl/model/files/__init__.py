"""From a path to a mapping of tables, or to sheets of cells."""
