"""When each plan of a set should run, from the traffic model on every counted interval."""
