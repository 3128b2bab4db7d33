"""From a grid of cells to a table: where its header is, what each column means, and which rows are no data."""
