"""From a grid of cells to tables of named columns: the one way for timing sheets, counts and tracks."""
