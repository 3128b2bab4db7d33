"""The geometry of the drawings, in points, with y downwards. The SVG templates add only their look."""
