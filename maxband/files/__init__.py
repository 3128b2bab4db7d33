"""From a file's bytes to its text or its cells, and numbers, units, times and words as people type them."""
