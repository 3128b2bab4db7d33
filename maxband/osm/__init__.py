"""A scenario from an extract of OpenStreetMap, and from a folder of counts."""
