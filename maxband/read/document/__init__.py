"""From YAML files, their bases and their tables to one checked tree, with the place of every value."""
