"""From the short or the full form to controllers: phases, rings, floors and pins."""
