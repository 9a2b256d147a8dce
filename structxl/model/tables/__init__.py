"""From a table in any shape to checked columns of the model."""
