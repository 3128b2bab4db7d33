"""The words and the shapes of timing sheets, up to a row for each signal under known headings."""
