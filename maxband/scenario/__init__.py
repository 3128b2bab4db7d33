"""The scenario as the rest of the program sees it: checked, immutable, in metres and seconds."""
