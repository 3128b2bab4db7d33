"""Finding and proving the optimum: bounds, starts and search around the plain program."""
