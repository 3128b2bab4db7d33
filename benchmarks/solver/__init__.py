"""The solver beside the model as printed. Run it with `make bench`."""
