"""The mixed-integer program, and the only code that calls the solver."""
