"""How a finished page of HTML becomes a PDF. It knows nothing of signals."""
