"""Notes, tables, charts and the title block, set out on printed pages."""
