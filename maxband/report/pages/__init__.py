"""What the pages say: the figures and rows that the templates are given."""
